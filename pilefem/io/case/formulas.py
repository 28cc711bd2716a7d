"""The quick methods and site response in a case file."""

from pilefem.io.case.draft import AnalysisReader, TableReader
from pilefem.io.case.site import free_field_analysis
from pilefem.model.group_sway import GroupSway
from pilefem.solvers.formulas.pipe import PipeMethod
from pilefem.solvers.formulas.randolph import RandolphMethod
from pilefem.solvers.formulas.settlement import SettlementMethod
from pilefem.solvers.formulas.sway import SwayMethod

TABLES: dict[str, TableReader] = {
    "group_sway": lambda section, draft: draft.components.append(section.build(GroupSway)),
}
ANALYSES: dict[str, AnalysisReader] = {
    "simplified-settlement": lambda section, _: section.build(SettlementMethod),
    "pipe-pile": lambda section, _: section.build(PipeMethod),
    "group-sway": lambda section, _: section.build(SwayMethod),
    "site-response": free_field_analysis,
    "randolph": lambda section, _: section.build(RandolphMethod),
}

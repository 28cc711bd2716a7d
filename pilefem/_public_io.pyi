from .io.case.reader import Case as Case
from .io.case.reader import read_case as read_case
from .io.plots.figure import plot as plot
from .io.report.page import write_report as write_report
from .io.storage import load_result as load_result
from .io.storage import save_result as save_result
from .io.view import view as view
from .io.vtk import write_vtk as write_vtk

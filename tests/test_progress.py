from pilefem._core import progress as module


def test_a_long_run_reports_to_a_log_and_hides_inner_runs(monkeypatch, capsys):
    monkeypatch.setattr(module, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(module, "_LOG_SECONDS", -1)
    with module.progress("Outer", 4) as outer, module.progress("Inner", 2) as inner:
        inner(1)
        outer(1)
    assert capsys.readouterr().err == "Outer: 25%\n"


def test_a_short_run_is_silent(capsys):
    with module.progress("Quick", 1) as report:
        report(1)
    assert not capsys.readouterr().err

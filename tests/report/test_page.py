from IPython.core.formatters import DisplayFormatter

from volkit.report import Page, figures


def test_a_figure_carries_its_description(monkeypatch):
    shown = []
    monkeypatch.setattr("volkit.report.page.display", lambda output, **_: shown.append(output))
    Page({}).figure(figures.panels()[0], "A caption.", "Nothing,\n    on two lines.")
    data, metadata = DisplayFormatter().format(shown[1])
    assert "image/png" in data
    assert metadata["image/png"]["alt"] == "Nothing, on two lines."

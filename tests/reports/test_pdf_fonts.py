from nsm_gui.reports.pdf_fonts import fonts_for


def files_of(letters):
    return {font.path for font in fonts_for(letters)[0].fonts()} - {None}


def test_the_systems_fonts_are_listed_only_for_a_script_that_ours_lack():
    assert not files_of("Łódź, Ωμέγα, Иванов: β ≤ 3.8 ⇒ −1 ‰ …")
    assert files_of("مرحبا")

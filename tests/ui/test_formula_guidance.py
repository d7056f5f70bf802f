"""What the formula editor and the refit tell a newcomer."""


def test_a_coefficient_shows_its_unit_while_it_is_typed_and_once_refitted(user):
    controls, seen = user.go_to("Assess").controls, []

    def write(dialog):
        seen.append(dialog.coefficients.units["k"].text())
        user.fill(dialog.formula, "t * pf * Lb")
        seen.append(dialog.coefficients.units["t"].text())
        dialog.accept()

    def read(dialog):
        user.wait_until(dialog.add.isEnabled)
        seen.append(dialog.outcome.toPlainText().splitlines()[1])
        dialog.reject()

    for button, reply in ((controls.formula, write), (controls.refit, read)):
        user.will_answer(reply)
        user.click(button)
        user.settle()
    assert seen[:2] == ["for N, mm and MPa", "MPa"]
    assert seen[2].startswith("t")
    assert seen[2].endswith(" MPa.")


def test_a_table_without_predictions_leads_to_a_formula_of_its_filled_columns(user, tmp_path):
    path, seen = tmp_path / "tests.csv", []
    path.write_text("Vexp (kN),width\n10,1\n12,2\n14,3\n")
    user.open(path, lambda dialog: user.click(dialog.confirm))
    page = user.go_to("Assess")

    def write(dialog):
        seen.append((dialog.formula.toPlainText(), dialog.notice.text()))
        user.fill(dialog.formula, "k * predicted")
        seen.append(dialog.notice.text())
        dialog.reject()

    user.will_answer(write)
    user.click(page.controls.formula)
    user.settle()
    assert seen == [("k * width", ""), "No row has a value of predicted."]

from pytest import approx

from agrosolar.report import ranking


def rows(station="A", n=100, period="all", **errors):
    return [
        {"station": station, "period": period, "model": model, "n": n, "rmse": rmse}
        for model, rmse in errors.items()
    ]


def advice(scores):
    return ranking.advice(ranking.contest(ranking.errors_by_station(scores)))


def test_the_winner_is_set_against_the_textbook_and_the_next_best():
    assert advice(rows(sqrt=1.5, linear=1.6, fao56=2.0)) == (
        "Use --model sqrt: its RMSE is 1.50 MJ/m2/day, 25% below fao56 (2.00) "
        "and 6% below the next best, linear (1.60)."
    )


def test_auto_stands_for_the_form_that_it_chose():
    scores = rows(weather=1.0, auto=1.0, fao56=2.0)
    assert advice(scores) == (
        "Use auto, the default: its RMSE is 1.00 MJ/m2/day, 50% below fao56 (2.00)."
    )
    shown = ranking.without_repeated_auto(scores).values()
    assert [(row["rank"], row["model"]) for row in shown] == [(1, "auto = weather"), (2, "fao56")]


def test_a_tiny_lead_over_the_default_is_called_so():
    assert advice(rows(cubic=1.0, auto=1.005)).endswith("The default, auto, is as good.")


def test_one_model_wins_nothing():
    assert advice(rows(bahel=2.0)) == "Only bahel was scored: its RMSE is 2.00 MJ/m2/day."


def test_a_model_that_skips_many_rows_does_not_win():
    scores = rows(n=40, zabara=0.5) + rows(linear=1.0, fao56=2.0)
    assert advice(scores).startswith("Use --model linear")


def test_periods_are_pooled_by_their_squares():
    scores = rows(n=300, period=2001, fao56=1.0) + rows(n=100, period=2002, fao56=3.0)
    assert ranking.errors_by_station(scores)["A"]["fao56"] == approx(3**0.5)


def test_models_are_compared_on_the_same_stations():
    scores = rows("A", gopinathan=0.9, linear=1.0, fao56=2.0, hargreaves=3.0)
    scores += rows("B", linear=2.0, fao56=4.0, hargreaves=5.0) + rows("C", linear=3.0, fao56=6.0)
    scores += rows("no sunshine", hargreaves=0.1)
    assert advice(scores) == (
        "Use --model linear: its mean RMSE over 3 stations is 2.00 MJ/m2/day, "
        "50% below fao56 (4.00)."
    )

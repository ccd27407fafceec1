from textwrap import fill
from typing import TYPE_CHECKING, Annotated

import typer

from agrosolar.cli import console

if TYPE_CHECKING:
    from agrosolar.models.model import Model

_AUTO = "the station's own fit if it has enough measured days, else global"


def models(
    name: Annotated[
        str | None, typer.Argument(help="Show this one's formula, origin and limits.")
    ] = None,
) -> None:
    """List the models, or describe one."""
    with console.guarded():
        from agrosolar.calibration.forms import TERMS
        from agrosolar.models.catalogue import MODELS, find_model
        from agrosolar.models.model import formula

        if name is None:
            fixed = [(m.name, _use(m), m.origin) for m in MODELS.values()]
            fitted = [
                (form, "days" if form == "weather" else "any", "fitted to your measurements")
                for form in TERMS
            ]
            console.table([("model", "for", "origin"), ("auto", "any", _AUTO), *fixed, *fitted])
        elif name == "auto":
            console.show(f"auto: {_AUTO}.")
        elif name in TERMS:
            console.show(
                fill(
                    f"{name}: K is fitted to measurements, with the terms "
                    f"{', '.join(TERMS[name])}.",
                    100,
                )
            )
            _explain(set(TERMS[name]))
        else:
            model = find_model(name)
            console.show(f"{model.name}: {model.origin}\n")
            labelled = [
                (f"month {m}: " * (len(model.curves) > 1), t)
                for m, c in enumerate(model.curves, 1)
                for t in c.tiers
            ]
            labelled += [("monthly means: ", model.line.tiers[0])] if model.line else []
            for label, terms in labelled:
                console.show(
                    fill(
                        label + formula(terms), 100, initial_indent="  ", subsequent_indent="      "
                    )
                )
            _explain({term for _, terms in labelled for term in terms})
            console.show("\n" + "\n".join(fill(limit, 100) for limit in _limits(model) if limit))


def _use(model: "Model") -> str:
    return "refused" if model.refusal else "months" if model.not_for_days else "any"


def _explain(terms: set[str]) -> None:
    from agrosolar.models.model import GLOSSARY

    console.show(
        "\nK is radiation over H0, that above the atmosphere. x is sunshine over day length."
    )
    for factor, meaning in GLOSSARY.items():
        if terms & {factor, f"{factor}*x"}:
            console.show(f"{factor} is {meaning}.")


def _limits(model: "Model") -> list[str]:
    low, high = model.accepted_x
    return [
        f"The sun's geometry follows the {model.convention} convention.",
        f"Fitted on {model.fitted_on}." * bool(model.fitted_on),
        f"Refused: {model.refusal}" * bool(model.refusal),
        f"For monthly means only: {model.not_for_days}." * bool(model.not_for_days),
        f"Accepted for x from {low} to {high}." * (high < 1),
        f"For latitudes below {model.below_latitude:g} degrees." * (model.below_latitude <= 90),
        "Needs the elevation." * model.needs_elevation,
        model.note,
    ]

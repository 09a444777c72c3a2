"""Templates: a few parameters make a whole project."""

from projects.model.project import Project
from projects.templates import beams, formula, pitched, purlin_roof
from projects.templates.parameters import Template, Values

TEMPLATES: dict[str, Template] = {
    template.name: template
    for template in (
        beams.SINGLE_SPAN,
        beams.CONTINUOUS,
        beams.CANTILEVER,
        beams.FLOOR_JOIST,
        pitched.COUPLE,
        pitched.COLLAR,
        pitched.KING_POST,
        pitched.QUEEN_POST,
        pitched.FINK,
        pitched.HOWE,
        pitched.PRATT,
        purlin_roof.PURLIN_ROOF,
        formula.FORMULA,
    )
}


def build(name: str, parameters: Values | None = None) -> Project:
    """Return the named template's project; parameters left out take their defaults. Raises InputError."""
    template, given = TEMPLATES[name], parameters or {}
    use = {"name": name, "parameters": template.stored(given)}
    return Project.from_data(template.make(template.complete(given)) | {"template": use})

"""One module for each type of result, in the order of the report. A new type is a module and a line here."""

from gui.results.case import Kind
from gui.results.kinds import code_check, reliability, service_life, statics

KINDS: dict[str, Kind] = {
    "statics": statics.KIND,
    "code_check": code_check.KIND,
    "reliability": reliability.KIND,
    "service_life": service_life.KIND,
}

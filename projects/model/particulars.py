"""What goes on the report and not into any calculation."""

from projects.model.base import Model, Text


class Particulars(Model):
    """The words on the report that only the engineer can give."""

    client: Text = ""
    site: Text = ""
    firm: Text = ""
    author: Text = ""
    checker: Text = ""
    revision: Text = ""
    scope: Text = ""
    conclusions: Text = ""

"""Treat a matrix as a table without headings, so that the hints on columns apply to it too."""

from dataclasses import replace

from tcore.data.options import Labels
from tcore.data.readers.contents import Contents, Variable
from tcore.data.readers.tables.columns import with_one_hot_label
from tcore.data.readers.tables.ends import TableEnds, numbered_name, table_ends
from tcore.errors import HintError


def _is_matrix(variable: Variable) -> bool:
    """Whether it is numbers in rows, which no reader of tables has split already."""
    return not variable.is_table and len(variable.parts) == 1 and variable.parts[0].ndim == 2


def ends_of(variable: Variable) -> TableEnds | None:
    return table_ends(variable.parts[0]) if _is_matrix(variable) else variable.ends


def label_column(name: str, variable: Variable, number: int) -> str:
    """The name under which the column with this number is among the file's variables."""
    if variable.label_column is not None:
        folder, slash, _ = name.rpartition("/")
        return folder + slash + variable.label_column
    if _is_matrix(variable) and -variable.parts[0].shape[1] <= number < 0:
        number += variable.parts[0].shape[1]
    return numbered_name(number)


def with_side_columns(
    contents: Contents, name: str, counts: tuple[int, int], labels: Labels
) -> Contents:
    """Make each side column a variable of its own, as the readers of tables do."""
    variable = contents.variables[name]
    if variable.ends is not None:
        return contents
    if not _is_matrix(variable):
        raise HintError(
            f"side_columns is for a table with a column for each pixel, and {name} is none. "
            "Leave it out."
        )
    matrix = variable.parts[0]
    width = matrix.shape[1]
    start, stop = counts[0], width - counts[1]
    if stop - start < 2:
        raise HintError(f"{name} has only {width:,} columns. Correct side_columns.")
    others = {*range(start), *range(stop, width)}
    table = replace(
        variable,
        parts=[matrix[:, start:stop]],
        image_axis=0 if others else variable.image_axis,
        is_table=True,
        ends=table_ends(matrix, others),
    )
    split = replace(contents, variables=contents.variables | {name: table})
    columns = {numbered_name(index): matrix[:, index] for index in sorted(others)}
    for column_name, column in with_one_hot_label(columns, labels).items():
        split.add(column_name, column)
    return split

"""Opening an example. Some are files, so that they can be explored as an upload can."""

from dataclasses import replace

from rdcore._examples import EXAMPLES, client_list, places, three_files
from rdcore._recipe.recipe import Recipe
from rdcore._ui.state import shelf, steps
from rdcore._ui.state.work import Work

LISTS = {"clients": client_list.EXAMPLE, "three-files": three_files.EXAMPLE, "places": places.EXAMPLE}


def opened(reference: str) -> Work:
    if reference in EXAMPLES:
        return steps.opened(EXAMPLES[reference].study(), "example", reference)
    from rdcore._ui.state import reading  # the reader is slow to load

    example = LISTS[reference]
    first, *others = (shelf.put(name, data) for name, data in example.files().items())
    source = replace(first, given=Recipe().changed(example.choices), others=tuple(others))
    found = reading.suggestion(source)
    assert found and found.applied
    data, file = found.applied.study, reading.confirmed(source, found)
    study = example.worded(data)
    return Work(study=study, as_read=data, origin="file", reference=reference, file=file, is_unshared=True)


def is_open(work: Work) -> bool:
    return work.reference in LISTS and work.file is not None


def put_back(work: Work) -> None:
    """An example's files are made again once they are freed, since nobody has a copy to upload."""
    for source in work.sources if is_open(work) else ():
        if shelf.get(source) is None and (data := LISTS[work.reference].files().get(source.name)):
            put = shelf.put(source.name, data)
            if put.digest == source.digest:
                shelf.move(put, source)
            shelf.free([put.key])

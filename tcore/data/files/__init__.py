"""Finding the files: on disk, uploaded or in archives, and what format each has."""

# In 0.1 this was a module, with these names.
from tcore.data.files.file import (  # noqa: F401
    DamagedError,
    File,
    clean_name,
    decoding,
    from_paths,
    from_uploads,
    is_system_litter,
)

"""`Session`: all that the dashboard remembers of one visitor, grouped by when it is forgotten.

| Part       | Is forgotten                                                              |
|------------|---------------------------------------------------------------------------|
| `run`      | At the start of every run                                                 |
| `page`     | On another page                                                           |
| `computed` | With the upload that it may show: `replace_upload`, `forget_new_images`   |
| `uploads`  | Each when it is replaced. They alone outlive a reload, through `reload.py` |
| The rest   | With the session, which `cleanup.py` ends soon after its tab has closed   |

Other data resets the settings that `Settings.changed` names, and nothing here: whatever is about
some data or result is stored with its key, and counts only while that key is the present one.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.kit.compute.bounded import Cache
from pages.kit.session.click_inbox import ClickInbox
from pages.kit.session.download import Download
from pages.kit.session.settings import Settings
from pages.kit.session.study import Study
from pages.kit.session.upload import File, ReloadRecord, Upload, Uploads

KEY = "session"  # in Streamlit's state, which otherwise holds only the values of widgets

_RECORD_MEGABYTES = 8


@dataclass(eq=False)
class Run:
    """The places that the frame makes for a page to fill, and what the page has drawn so far."""

    credit_place: DeltaGenerator = field(init=False, repr=False)
    data_place: DeltaGenerator = field(init=False, repr=False)
    progress_bar: DeltaGenerator = field(init=False, repr=False)
    restart_place: DeltaGenerator | None = None  # only in a first run
    subject: str = ""
    file_buttons: Counter[str] = field(default_factory=Counter)  # how often each was drawn


@dataclass(eq=False)
class Page:
    name: str = ""
    control_keys: dict[str, str] = field(default_factory=dict)  # of each control's present widget
    pictured: Hashable = None  # the result that Explore last showed, apart from its ranks
    shown_face: int | None = None  # where the page shows one face of a result


@dataclass(eq=False)
class Computed:
    """What is made for this visitor alone, and the last value of each kind with its key."""

    cache: Cache | None = None
    held: dict[str, tuple[Hashable, object]] = field(default_factory=dict)


@dataclass(eq=False)
class Stream:
    """The button that starts and stops a sweep. A click holds only for the trials it was about."""

    is_asked_to_start: bool = False
    clicked_for: int | None = None  # a hash of those trials
    goes: bool = False


@dataclass(eq=False)
class Choices:
    """What the visitor has clicked or seen, and no link holds."""

    course_view: str = ""  # where they left the course
    course_address: str = ""  # as the browser last wrote it
    dragged_lamp: list[float] | None = None
    held_face: int | None = None  # it is in the settings only to stay under another result
    curves_wanted_for: Hashable = None  # the key of an analysis
    suggestion_open_for: tuple[str, bool] | None = None  # the data's digest, and whether by pixels
    keeps_proportions: bool = True
    wants_data_page: bool = False
    streams: defaultdict[str, Stream] = field(default_factory=lambda: defaultdict(Stream))
    # By the data's digest and the method: the seconds for a run, or None if it may run anyway.
    slow_methods: dict[tuple[str, str], float | None] = field(default_factory=dict)


@dataclass(eq=False)
class Tab:
    """What the browser has been told, and what it has answered."""

    link: dict[str, str] | None = None  # as it was last read or written
    is_link_behind: bool = False  # the visitor has chosen other settings since
    clicks: ClickInbox = field(default_factory=ClickInbox)
    downloads: list[Download] = field(default_factory=list)
    reload: ReloadRecord = field(default_factory=ReloadRecord)
    has_sent_key: bool = False
    has_drawn: bool = False
    restarts_at_once: bool = False
    is_narrow: bool = False
    # Counts that go into a widget's key or data, so that the browser draws it afresh.
    refusals: int = 0
    data_choices: int = 0
    drops: Counter[str] = field(default_factory=Counter)  # by the name of the box


@dataclass(eq=False)
class Session:
    # The first link gives it. A default would hide a use in a thread that has no visitor.
    settings: Settings = field(init=False, repr=False)
    last_good_settings: Settings | None = None  # the last whose data could be had
    noun: str = "face"  # for an image of the data that was last on screen
    notices: list[str] = field(default_factory=list)
    deferred: list[Callable[[Study], None]] = field(default_factory=list)  # changes to the picks
    records: Cache = field(default_factory=lambda: Cache(_RECORD_MEGABYTES))  # of its sweeps

    saved_file: File | None = None  # a result that was dropped in, and has yet to be read
    failed_search: Hashable = None  # the result, and the files, that were last tried together
    has_dropped_upload: bool = False  # and its memory has yet to be freed

    run: Run = field(default_factory=Run)
    page: Page = field(default_factory=Page)
    computed: Computed = field(default_factory=Computed)
    uploads: Uploads = field(default_factory=Uploads)
    choices: Choices = field(default_factory=Choices)
    tab: Tab = field(default_factory=Tab)

    def start_run(self) -> None:
        self.run = Run()

    def turn_to(self, page: str) -> None:
        self.page = Page(page)

    def replace_upload(self, upload: Upload) -> None:
        """No picture may outlive its upload, so all that was computed goes too."""
        self.computed = Computed()
        self.uploads.data_set = upload

    def forget_new_images(self) -> None:
        """Drop the images that were given to Apply, and all that shows them."""
        self.uploads.new_images = None
        for kind in ("new_images", "transformed", "scene", "new scene"):
            self.computed.held.pop(kind, None)


def session() -> Session:
    """The visitor's session. It is for a page's run and for callbacks, not for other threads.

    Streamlit stops a run here once a newer one has begun. So call this again after any work that
    lasts, or an overtaken run would write over the newer one. Streamlit also keeps every callback
    for good, so a callback should call this itself, and hold no part of the session.
    """
    try:
        present: Session = st.session_state[KEY]
    except KeyError:
        present = st.session_state[KEY] = Session()
    return present


def upload() -> Upload | None:
    """The visitor's own data set, if they have one."""
    return session().uploads.data_set


def required_upload() -> Upload:
    """For settings that name the upload, once it is known to be there."""
    mine = upload()
    assert mine is not None
    return mine


def stop_if_overtaken() -> None:
    """End this run if a newer one has begun."""
    session()

"""The one object through which programs, commands and screens use GESP."""

import isis
from gesp.tasks import changes, documents, exchange, figures, issues, marks, shelves
from gesp.tasks import claims as claim_tasks
from gesp.tasks import holdings as holdings_tasks
from gesp.tasks import subscriptions as subscription_tasks
from gesp.tasks.office import Office
from isis.applications import AnyPath

import_file = exchange.import_file


class Centre(Office):
    """A documentation centre's periodicals. Get one from `gesp.open`, or as `Centre(db, mode)` on an open database.

    Each method is the `gesp` command of its name, with the options as keyword arguments. A `title` is an
    MFN, an ISSN, words of the title, a subscription's number such as "s3", or the barcode of a label.
    """

    catalogue = documents.catalogue
    list = documents.working_list
    validate = documents.validate
    export = exchange.export

    holdings = holdings_tasks.holdings
    locate = holdings_tasks.locate
    year_end = holdings_tasks.year_end

    subscribe = subscription_tasks.subscribe
    subscriptions = subscription_tasks.subscriptions
    renew = subscription_tasks.renew
    amend = subscription_tasks.amend
    route = subscription_tasks.route
    unsubscribe = subscription_tasks.unsubscribe

    change_pattern = changes.change_pattern
    change_title = changes.change_title
    cease = changes.cease

    expected = issues.expected
    late = issues.late
    checkin = issues.checkin
    unpublished = marks.unpublished
    postpone = marks.postpone
    mark = marks.mark
    correct = marks.correct
    undo = marks.undo

    claim = claim_tasks.claim
    answer = claim_tasks.answer
    history = claim_tasks.history

    labels = shelves.labels
    binding = shelves.binding
    bind = shelves.bind

    costs = figures.costs
    suppliers = figures.suppliers


def open(path: AnyPath, mode: str = "r", encoding: str | None = None, profile: AnyPath | None = None) -> Centre:
    """Open a GESP database, by its master file or its folder, as `isis.open` does. Mode "r+" allows writing."""
    return Centre(isis.open(path, mode, encoding, profile), mode, closes=True)

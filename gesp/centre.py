"""The one object through which programs, commands and screens use GESP."""

import isis
from gesp.tasks import changes, documents, exchange, figures, issues, marks, shelves
from gesp.tasks import claims as claim_tasks
from gesp.tasks import holdings as holdings_tasks
from gesp.tasks import subscriptions as subscription_tasks
from gesp.tasks.dates import takes_dates
from gesp.tasks.office import Office
from isis.applications import AnyPath

import_file = exchange.import_file


class Centre(Office):
    """A documentation centre's periodicals. Get one from `gesp.open`, or as `Centre(db, mode)` on an open database.

    Each method is the `gesp` command of its name, with the options as keyword arguments. A `title` is an
    MFN, an ISSN, words of the title, a subscription's number such as "s3", or the barcode of a label.
    """

    catalogue = takes_dates(documents.catalogue)
    list = documents.working_list
    validate = documents.validate
    export = exchange.export

    holdings = holdings_tasks.holdings
    locate = holdings_tasks.locate
    year_end = takes_dates(holdings_tasks.year_end)

    subscribe = takes_dates(subscription_tasks.subscribe)
    subscriptions = takes_dates(subscription_tasks.subscriptions)
    renew = takes_dates(subscription_tasks.renew)
    amend = takes_dates(subscription_tasks.amend)
    route = subscription_tasks.route
    unsubscribe = takes_dates(subscription_tasks.unsubscribe)

    change_pattern = takes_dates(changes.change_pattern)
    change_title = takes_dates(changes.change_title)
    cease = takes_dates(changes.cease)

    expected = takes_dates(issues.expected)
    late = takes_dates(issues.late)
    checkin = takes_dates(issues.checkin)
    unpublished = takes_dates(marks.unpublished)
    postpone = takes_dates(marks.postpone)
    mark = takes_dates(marks.mark)
    correct = takes_dates(marks.correct)
    undo = takes_dates(marks.undo)

    claim = takes_dates(claim_tasks.claim)
    answer = takes_dates(claim_tasks.answer)
    history = takes_dates(claim_tasks.history)

    labels = takes_dates(shelves.labels)
    binding = takes_dates(shelves.binding)
    bind = takes_dates(shelves.bind)

    costs = figures.costs
    suppliers = takes_dates(figures.suppliers)


def open(path: AnyPath, mode: str = "r", encoding: str | None = None, profile: AnyPath | None = None) -> Centre:
    """Open a GESP database, by its master file or its folder, as `isis.open` does. Mode "r+" allows writing."""
    return Centre(isis.open(path, mode, encoding, profile), mode, closes=True)

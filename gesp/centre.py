"""The one object through which programs, commands and screens use GESP."""

import isis
from gesp.tasks import changes, documents, exchange, figures, issues, marks, shelves
from gesp.tasks import claims as claim_tasks
from gesp.tasks import holdings as holdings_tasks
from gesp.tasks import subscriptions as subscription_tasks
from gesp.tasks.arguments import checked
from gesp.tasks.office import Office
from isis.applications import AnyPath

import_file = checked(exchange.import_file)


class Centre(Office):
    """A documentation centre's periodicals. Get one from `gesp.open`, or as `Centre(db, mode)` on an open database.

    Each method is the `gesp` command of its name, with the options as keyword arguments. A `title` is an
    MFN, an ISSN, words of the title, a subscription's number such as "s3", or the barcode of a label.
    """

    catalogue = checked(documents.catalogue)
    list = checked(documents.working_list)
    validate = checked(documents.validate)
    export = checked(exchange.export)

    holdings = checked(holdings_tasks.holdings)
    locate = checked(holdings_tasks.locate)
    year_end = checked(holdings_tasks.year_end)

    subscribe = checked(subscription_tasks.subscribe)
    subscriptions = checked(subscription_tasks.subscriptions)
    renew = checked(subscription_tasks.renew)
    amend = checked(subscription_tasks.amend)
    route = checked(subscription_tasks.route)
    unsubscribe = checked(subscription_tasks.unsubscribe)

    change_pattern = checked(changes.change_pattern)
    change_title = checked(changes.change_title)
    cease = checked(changes.cease)

    expected = checked(issues.expected)
    late = checked(issues.late)
    checkin = checked(issues.checkin)
    unpublished = checked(marks.unpublished)
    postpone = checked(marks.postpone)
    mark = checked(marks.mark)
    correct = checked(marks.correct)
    undo = checked(marks.undo)

    claim = checked(claim_tasks.claim)
    answer = checked(claim_tasks.answer)
    history = checked(claim_tasks.history)

    labels = checked(shelves.labels)
    binding = checked(shelves.binding)
    bind = checked(shelves.bind)

    costs = checked(figures.costs)
    suppliers = checked(figures.suppliers)


def open(path: AnyPath, mode: str = "r", encoding: str | None = None, profile: AnyPath | None = None) -> Centre:
    """Open a GESP database, by its master file or its folder, as `isis.open` does. Mode "r+" allows writing."""
    return Centre(isis.open(path, mode, encoding, profile), mode, closes=True)

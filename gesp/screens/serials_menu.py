"""The menu of serials control."""

from functools import partial

from gesp.screens import claims, documents, shelves, subscriptions
from gesp.screens.check_in import CheckIn
from isis.menu.extension import Command, LetterMenu, _, show


class SerialsMenu(LetterMenu):
    def heading(self) -> str:
        return f"GESP - {_('Serials control')}"

    def lines(self) -> list[Command]:
        services = [
            ("T", _("List the late issues"), claims.list_late),
            ("W", _("Write claims and reminders"), claims.claim),
            ("N", _("New subscription"), subscriptions.take_out),
            ("S", _("Subscriptions: renew, cancel, correct, route"), subscriptions.manage),
            ("H", _("Holdings of a title"), shelves.holdings),
            ("O", _("Locate an issue"), shelves.locate),
            ("A", _("Print labels"), shelves.labels),
            ("B", _("Binding"), shelves.binding),
            ("Y", _("Close a year"), shelves.year_end),
            ("P", _("Print the semester catalogue"), documents.catalogue),
            ("I", _("Lists, costs and suppliers"), documents.lists),
            ("V", _("Check the cataloguing rules"), documents.validate),
        ]
        return [
            Command("C", _("Check in issues"), lambda: show(CheckIn())),
            *(Command(letter, label, partial(service, self.session)) for letter, label, service in services),
        ]

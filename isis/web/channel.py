"""A visitor's connection to the server."""

from waitress.channel import HTTPChannel


class PatientChannel(HTTPChannel):
    """It leaves the sending of a page to the thread that made it, until that thread is done or needs help.

    Otherwise waitress's loop spins on the socket for as long as that thread holds the buffer, and with many
    readers takes Python's one turn from all of them.
    """

    def writable(self) -> bool:
        """Whether the loop has something to send. The end of each request wakes it, and it asks again."""
        is_served = self.requests and not self.will_close
        if is_served and self.total_outbufs_len < self.adj.outbuf_high_watermark:
            return False
        return bool(super().writable())

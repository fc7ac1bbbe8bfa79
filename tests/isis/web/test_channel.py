import threading
from contextlib import closing
from http.client import HTTPConnection

import pytest
from waitress.server import create_server

from isis.web.channel import PatientChannel

PART = bytes(range(256)) * 8192


@pytest.mark.parametrize("most_held", [len(PART) // 2, len(PART) * 8])
def test_answers_larger_than_a_socket_takes_arrive_whole(most_held):
    def application(_environ, start_response):
        start_response("200 OK", [("Content-Length", str(len(PART) * 4))])
        return [PART] * 4

    server = create_server(application, host="127.0.0.1", port=0, threads=1, outbuf_high_watermark=most_held)
    server.channel_class = PatientChannel
    # With so long a timeout, a wake-up that was missed fails the test.
    server.adj.asyncore_loop_timeout = 60
    loop = threading.Thread(target=server.run, daemon=True)
    loop.start()
    try:
        with closing(HTTPConnection("127.0.0.1", server.effective_port, timeout=20)) as connection:
            for headers in ({}, {"Connection": "close"}):
                connection.request("GET", "/", headers=headers)
                assert connection.getresponse().read() == PART * 4
    finally:
        server.task_dispatcher.shutdown()
        server.trigger.pull_trigger(server.close)
        loop.join(20)

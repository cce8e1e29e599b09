"""A relay on loopback that can be slow, swallow what it is sent, or be cut."""

import contextlib
import socket
import threading
import time


class Proxy:
    def __init__(self, port, delay=0.0):
        self.target, self.delay, self.state, self.open = port, delay, "up", []
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://127.0.0.1:{self.listener.getsockname()[1]}"
        threading.Thread(target=self._accept, daemon=True).start()

    def _accept(self):
        with contextlib.suppress(OSError):
            while True:
                near, _ = self.listener.accept()
                if self.state != "up":
                    near.close()
                    continue
                far = socket.create_connection(("127.0.0.1", self.target))
                self.open += [near, far]
                for pair in ((near, far), (far, near)):
                    threading.Thread(target=self._relay, args=pair, daemon=True).start()

    def _relay(self, source, sink):
        with contextlib.suppress(OSError):
            while data := source.recv(1 << 22):
                time.sleep(self.delay)
                if self.state == "up":
                    sink.sendall(data)
            sink.shutdown(socket.SHUT_RDWR)

    def swallow(self):
        """Lose everything, while both ends still think that they are connected."""
        self.state = "swallowing"

    def cut(self):
        self.state, closing, self.open = "cut", self.open, []
        for each in closing:
            with contextlib.suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)
            each.close()

    def mend(self):
        self.state = "up"

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.cut()
        self.listener.close()

"""The server's line between a page and its kernel. Jupyter's settings for the course name it."""

from typing import Any

from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection


class PromptConnection(ZMQChannelsWebsocketConnection):
    """Sends each message at once.

    TCP holds a small message back until the one before it is acknowledged, and the page delays
    that by 40 ms. A frame always follows a "busy" message, so a drag would wait that long for each.
    """

    def connect(self) -> Any:
        self.websocket_handler.set_nodelay(True)
        return super().connect()

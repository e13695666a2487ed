"""Fetching one address, with progress and Cancel."""

from __future__ import annotations

from PySide6.QtCore import QUrl
from PySide6.QtNetwork import QNetworkAccessManager, QNetworkProxyFactory, QNetworkReply, QNetworkRequest
from PySide6.QtWidgets import QWidget

from rothc_core import __version__
from rothc_core.formats.weather.download import MOST_MB
from rothc_core.inputs.problems import InputError

from ..state.waiting import Cancelled
from .task import Waiting

#: How long a server may stay silent.
PATIENCE_S = 120.0
_Error = QNetworkReply.NetworkError
_PROXY_FAULTS = (
    _Error.ProxyConnectionRefusedError,
    _Error.ProxyConnectionClosedError,
    _Error.ProxyNotFoundError,
    _Error.ProxyTimeoutError,
    _Error.ProxyAuthenticationRequiredError,
    _Error.UnknownProxyError,
)


def _failure(reply: QNetworkReply, name: str, status: int | None, was_sent: bool) -> str:
    error = reply.error()
    if reply.bytesAvailable() > MOST_MB * 1e6:
        return f"The reply is over {MOST_MB} MB, which is too much to be weather from {name}."
    if was_sent and error in (_Error.TimeoutError, _Error.OperationCanceledError):
        return f"{name} was silent for {PATIENCE_S:g} seconds. Try later, or ask for fewer years."
    if error in _PROXY_FAULTS:
        return f"Your network's proxy did not let the request through ({reply.errorString()})."
    if error == _Error.SslHandshakeFailedError:
        return (
            f"No secure connection to {name} could be made ({reply.errorString()}). Check the computer's "
            "date, or ask whoever runs your network."
        )
    if status:
        return f"The connection to {name} broke before the reply was complete. Nothing was kept. Try again."
    return (
        f"{name} cannot be reached ({reply.errorString()}). Check that this computer is online, and that no "
        "firewall blocks it."
    )


def fetch(parent: QWidget, name: str, address: str, expected_bytes: int) -> tuple[int, bytes]:
    """The status and body of the reply from the service `name`.

    Raises InputError without one, or Cancelled.
    """
    QNetworkProxyFactory.setUseSystemConfiguration(True)
    dialog = Waiting(parent, f"Waiting for {name}. This can take a minute.")
    request = QNetworkRequest(QUrl(address))
    request.setHeader(QNetworkRequest.KnownHeaders.UserAgentHeader, f"RothC-Desktop/{__version__}")
    request.setTransferTimeout(int(1000 * PATIENCE_S))
    reply, sent = QNetworkAccessManager(dialog).get(request), list[bool]()
    reply.requestSent.connect(lambda: sent.append(True))

    def is_over() -> bool:
        if received := reply.bytesAvailable():
            dialog.label.setText(f"Downloading from {name}: {received / 1000:,.0f} kB")
            dialog.bar.setMaximum(100)
            dialog.bar.setValue(min(99, 100 * received // expected_bytes))
        return reply.isFinished() or dialog.cancelled or received > MOST_MB * 1e6

    dialog.show_until(is_over)
    try:
        if dialog.cancelled:
            raise Cancelled
        status = reply.attribute(QNetworkRequest.Attribute.HttpStatusCodeAttribute)
        is_whole = reply.isFinished() and reply.error() == _Error.NoError
        is_refusal = (status or 0) >= 400 and reply.error() not in _PROXY_FAULTS
        if status and (is_whole or is_refusal):
            return status, bytes(reply.readAll().data())
        raise InputError(
            f"{_failure(reply, name, status, bool(sent))}\nOr paste this address into a web browser, and "
            f"import the file that it gives: {address}"
        )
    finally:
        reply.abort()
        dialog.deleteLater()

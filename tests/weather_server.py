"""A stand-in for the weather services, on this computer."""

import datetime as dt
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

from support import TEMPERATURE


def _days(first, last):
    first, last = dt.date.fromisoformat(first), dt.date.fromisoformat(last)
    return [first + dt.timedelta(days=count) for count in range((last - first).days + 1)]


def made_up(query, elevation=128.0):
    """A reply in the layout of the service that was asked: the guide's temperatures, 2 mm of rain a day."""
    if "daily" in query:
        lines = [
            "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation",
            f"{query['latitude']},{query['longitude']},{elevation},3600,Europe/London,GMT+1",
            "",
            "time,temperature_2m_mean (°C),temperature_2m_max (°C),temperature_2m_min (°C),"
            "precipitation_sum (mm),et0_fao_evapotranspiration (mm)",
        ]
        for day in _days(query["start_date"], query["end_date"]):
            mean = TEMPERATURE[day.month - 1]
            lines.append(f"{day},{mean},{mean + 4:.1f},{mean - 4:.1f},2.00,{mean / 5:.2f}")
    else:
        lines = [
            "-BEGIN HEADER-",
            "NASA/POWER Source Native Resolution Daily Data ",
            f"Location: latitude  {query['latitude']}   longitude {query['longitude']} ",
            f"elevation from MERRA-2: Average for 0.5 x 0.625 degree lat/lon region = {elevation} meters",
            "parameter(s): ",
            "PRECTOTCORR     MERRA-2 Precipitation Corrected (mm/day) ",
            "-END HEADER-",
            "YEAR,DOY,T2M,T2M_MAX,T2M_MIN,PRECTOTCORR",
        ]
        for day in _days(query["start"], query["end"]):
            mean = TEMPERATURE[day.month - 1]
            lines.append(f"{day.year},{day.timetuple().tm_yday},{mean},{mean + 4:.1f},{mean - 4:.1f},2.0")
    return "\n".join([*lines, ""]).encode()


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def do_GET(self):
        self.query = dict(parse_qsl(urlsplit(self.path).query))
        self.server.asked.append(self.path)
        self.close_connection = True
        with suppress(OSError):  # the program has hung up
            self.server.answer(self)

    def reply(self, body, status=200, length=None):
        self.send_response(status)
        self.send_header("Content-Length", str(length or len(body)))
        self.end_headers()
        self.wfile.write(body)

    def stream(self, body, *, finish=True):
        """In chunks, with no length given, as both services do."""
        self.send_response(200)
        self.send_header("Transfer-Encoding", "chunked")
        self.end_headers()
        for start in range(0, len(body), 8192):
            chunk = body[start : start + 8192]
            self.wfile.write(b"%x\r\n%b\r\n" % (len(chunk), chunk))
        if finish:
            self.wfile.write(b"0\r\n\r\n")

    def stay_silent(self):
        self.server.over.wait(30)

    def log_message(self, *_):
        pass


@contextmanager
def serving():
    """`answer(request)` can be replaced; `asked` lists the requests so far."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.address = f"http://127.0.0.1:{server.server_port}"
        server.asked, server.over = [], threading.Event()
        server.answer = lambda request: request.stream(made_up(request.query))
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield server
        finally:
            server.over.set()
            server.shutdown()

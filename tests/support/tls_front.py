"""TLS in front of the tests' PostgreSQL, which is built without it."""

import asyncio
import datetime as dt
import ssl
from contextlib import asynccontextmanager, suppress
from ipaddress import ip_address
from types import SimpleNamespace

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

_SSL_REQUEST = bytes.fromhex("0000000804d2162f")


def certificate(folder, name, address="127.0.0.1"):
    """Writes a self-signed `name`.crt and its `name`.key, and gives their paths."""
    key, today = ec.generate_private_key(ec.SECP256R1()), dt.datetime.now(dt.UTC)
    subject, day = x509.Name.from_rfc4514_string(f"CN={name}"), dt.timedelta(days=1)
    signed = (
        x509.CertificateBuilder(subject, subject, key.public_key(), 1, today - day, today + day)
        .add_extension(x509.SubjectAlternativeName([x509.IPAddress(ip_address(address))]), critical=False)
        .sign(key, hashes.SHA256())
    )
    pem, paths = serialization.Encoding.PEM, (folder / f"{name}.crt", folder / f"{name}.key")
    paths[0].write_bytes(signed.public_bytes(pem))
    paths[1].write_bytes(
        key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    )
    return paths


async def _pour(reader, writer):
    with suppress(OSError):
        while chunk := await reader.read(1 << 16):
            writer.write(chunk)
    writer.close()


@asynccontextmanager
async def tls_front(port, identity, clients=None):
    """Takes only TLS, and with `clients` only that certificate. `versions` lists each session's protocol."""
    context, versions, sessions = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER), [], []
    context.load_cert_chain(*identity)
    if clients:
        context.verify_mode = ssl.CERT_REQUIRED
        context.load_verify_locations(clients)

    async def serve(reader, writer):
        sessions.append(asyncio.current_task())
        with suppress(OSError, EOFError):
            if await reader.readexactly(8) == _SSL_REQUEST:
                writer.write(b"S")
                await writer.start_tls(context)
                versions.append(writer.get_extra_info("ssl_object").version())
                from_server, to_server = await asyncio.open_connection("127.0.0.1", port)
                await asyncio.gather(_pour(reader, to_server), _pour(from_server, writer))
        writer.transport.abort()

    async with await asyncio.start_server(serve, "127.0.0.1", 0) as server:
        try:
            yield SimpleNamespace(port=server.sockets[0].getsockname()[1], versions=versions)
        finally:
            await asyncio.gather(*sessions)

"""The certificate for `serve --lan`. Browsers offer the camera and sensors only over HTTPS."""

import ssl
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

# iOS refuses a certificate that lasts over 398 days or lacks a SAN or the server usage.
LIFETIME = timedelta(days=390)
RENEW_BEFORE = timedelta(days=30)
CLOCK_SLACK = timedelta(days=1)


@dataclass(frozen=True)
class CertificateFiles:
    certificate: Path
    key: Path


def ensure_certificate(folder: Path, host: str) -> CertificateFiles:
    """Keep the certificate while it fits, so that a phone has to accept it only once."""
    files = CertificateFiles(folder / "lan-certificate.pem", folder / "lan-key.pem")
    if not _is_usable(files, host):
        _create(files, host)
    return files


def _name_of(host: str) -> x509.GeneralName:
    try:
        return x509.IPAddress(ip_address(host))
    except ValueError:
        return x509.DNSName(host.encode("idna").decode())


def _is_usable(files: CertificateFiles, host: str) -> bool:
    try:
        ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(files.certificate, files.key)
        certificate = x509.load_pem_x509_certificate(files.certificate.read_bytes())
        names = certificate.extensions.get_extension_for_class(x509.SubjectAlternativeName).value
    except (OSError, ValueError, x509.ExtensionNotFound):
        return False
    is_fresh = certificate.not_valid_after_utc > datetime.now(UTC) + RENEW_BEFORE
    return is_fresh and _name_of(host) in list(names)


def _create(files: CertificateFiles, host: str) -> None:
    key = ec.generate_private_key(ec.SECP256R1())
    public_key = key.public_key()
    name = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, "VeraProof on the local network")])
    start = datetime.now(UTC) - CLOCK_SLACK
    certificate = (
        x509.CertificateBuilder()
        .subject_name(name)
        .issuer_name(name)
        .public_key(public_key)
        .serial_number(x509.random_serial_number())
        .not_valid_before(start)
        .not_valid_after(start + LIFETIME)
        .add_extension(x509.SubjectAlternativeName([_name_of(host)]), critical=False)
        .add_extension(x509.ExtendedKeyUsage([ExtendedKeyUsageOID.SERVER_AUTH]), critical=False)
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(public_key), critical=False)
        .sign(key, hashes.SHA256())
    )
    pem = serialization.Encoding.PEM
    files.key.touch(mode=0o600)
    files.key.write_bytes(
        key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    )
    files.certificate.write_bytes(certificate.public_bytes(pem))

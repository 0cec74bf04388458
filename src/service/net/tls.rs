//! TLS 1.2 and 1.3, for the listeners and for C-STORE to a remote.

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use rustls::crypto::CryptoProvider;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer, ServerName};
use rustls::server::WebPkiClientVerifier;
use rustls::{ClientConfig, RootCertStore, ServerConfig};
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::time::timeout;
use tokio_rustls::{TlsAcceptor, TlsConnector, client, server};
use tokio_util::either::Either;

const HANDSHAKE_TIMEOUT: Duration = Duration::from_secs(10);

/// The service's own chain, with its key.
pub struct Certificate {
    chain: Vec<CertificateDer<'static>>,
    key: PrivateKeyDer<'static>,
}

/// To be called before any use of TLS by a library.
pub fn install() {
    Arc::unwrap_or_clone(provider()).install_default().ok();
}

fn provider() -> Arc<CryptoProvider> {
    #[expect(deprecated, reason = "ring lacks post-quantum key exchange, but is much the lighter to build")]
    rustls::crypto::ring::default_provider().into()
}

impl Certificate {
    pub fn read(chain: &Path, key: &Path) -> Result<Self, String> {
        let unreadable = |error| format!("cannot read a private key in PEM from {}: {error}", key.display());
        let own = Self { chain: certificates(chain)?, key: PrivateKeyDer::from_pem_file(key).map_err(unreadable)? };
        // Fail early if the key does not match the certificate.
        own.acceptor(None)?;
        Ok(own)
    }

    /// With `authorities`, a client must present a certificate from one of those CAs.
    pub fn acceptor(&self, authorities: Option<&Path>) -> Result<TlsAcceptor, String> {
        let clients = match authorities {
            Some(file) => WebPkiClientVerifier::builder_with_provider(roots(certificates(file)?).into(), provider())
                .build()
                .map_err(|error| format!("cannot use {}: {error}", file.display()))?,
            None => WebPkiClientVerifier::no_client_auth(),
        };
        let config = ServerConfig::builder_with_provider(provider()).with_safe_default_protocol_versions();
        let config = config.map_err(|error| error.to_string())?.with_client_cert_verifier(clients);
        let config = config.with_single_cert(self.chain.clone(), self.key.clone_key());
        Ok(Arc::new(config.map_err(|error| format!("the TLS certificate and key do not fit: {error}"))?).into())
    }
}

/// Without an acceptor, returns the plain stream. Returns `None` if the handshake fails.
pub async fn accept<S: AsyncRead + AsyncWrite + Unpin>(
    acceptor: Option<&TlsAcceptor>,
    stream: S,
) -> Option<Either<S, server::TlsStream<S>>> {
    let Some(acceptor) = acceptor else { return Some(Either::Left(stream)) };
    match timeout(HANDSHAKE_TIMEOUT, acceptor.accept(stream)).await.ok()? {
        Ok(stream) => return Some(Either::Right(stream)),
        Err(error) if error.kind() == io::ErrorKind::InvalidData => tracing::warn!(%error, "a TLS handshake failed"),
        // Monitors probe a port by connecting and hanging up.
        Err(_) => {}
    }
    None
}

/// Trusts the system's CAs, and presents our certificate if the peer requests one.
pub async fn connect<S: AsyncRead + AsyncWrite + Unpin>(
    stream: S,
    host: &str,
    own: Option<&Certificate>,
) -> io::Result<client::TlsStream<S>> {
    let trusted = tokio::task::spawn_blocking(rustls_native_certs::load_native_certs).await?.certs;
    let config = ClientConfig::builder_with_provider(provider()).with_safe_default_protocol_versions();
    let config = config.map_err(io::Error::other)?.with_root_certificates(roots(trusted));
    let config = match own {
        Some(own) => config.with_client_auth_cert(own.chain.clone(), own.key.clone_key()).map_err(io::Error::other)?,
        None => config.with_no_client_auth(),
    };
    let name = ServerName::try_from(host.trim_matches(['[', ']']).to_owned()).map_err(io::Error::other)?;
    timeout(HANDSHAKE_TIMEOUT, TlsConnector::from(Arc::new(config)).connect(name, stream)).await?
}

fn certificates(file: &Path) -> Result<Vec<CertificateDer<'static>>, String> {
    match CertificateDer::pem_file_iter(file).and_then(Iterator::collect::<Result<Vec<_>, _>>) {
        Ok(found) if found.is_empty() => Err(format!("{} holds no certificate in PEM", file.display())),
        found => found.map_err(|error| format!("cannot read certificates from {}: {error}", file.display())),
    }
}

fn roots(certificates: Vec<CertificateDer<'static>>) -> RootCertStore {
    let mut roots = RootCertStore::empty();
    roots.add_parsable_certificates(certificates);
    roots
}

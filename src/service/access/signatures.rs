//! Checks the signatures of tokens with ring, which TLS uses too. There are only public-key algorithms here.

use jsonwebtoken::crypto::{CryptoProvider, JwtVerifier, KeyUtils};
use jsonwebtoken::errors::{Error, ErrorKind};
use jsonwebtoken::signature::{self, Verifier};
use jsonwebtoken::{Algorithm, AlgorithmFamily, DecodingKey, DecodingKeyKind};
use ring::signature::{self as ring_signature, RsaPublicKeyComponents, UnparsedPublicKey};

static RING: CryptoProvider = CryptoProvider {
    signer_factory: |_, _| Err(ErrorKind::InvalidAlgorithm.into()),
    verifier_factory: verifier,
    key_utils: KeyUtils::new_unimplemented(),
};

struct RingVerifier(Algorithm, DecodingKey);

pub fn install() {
    RING.install_default().ok();
}

fn verifier(algorithm: &Algorithm, key: &DecodingKey) -> Result<Box<dyn JwtVerifier>, Error> {
    Ok(Box::new(RingVerifier(*algorithm, key.clone())))
}

impl RingVerifier {
    fn is_valid(&self, message: &[u8], signature: &[u8]) -> bool {
        match self.1.kind() {
            DecodingKeyKind::RsaModulusExponent { n, e } => {
                let padding = match self.0 {
                    Algorithm::RS256 => &ring_signature::RSA_PKCS1_2048_8192_SHA256,
                    Algorithm::RS384 => &ring_signature::RSA_PKCS1_2048_8192_SHA384,
                    Algorithm::RS512 => &ring_signature::RSA_PKCS1_2048_8192_SHA512,
                    Algorithm::PS256 => &ring_signature::RSA_PSS_2048_8192_SHA256,
                    Algorithm::PS384 => &ring_signature::RSA_PSS_2048_8192_SHA384,
                    Algorithm::PS512 => &ring_signature::RSA_PSS_2048_8192_SHA512,
                    _ => return false,
                };
                // Some providers put a sign byte before the modulus.
                let n = n.strip_prefix(&[0]).unwrap_or(n);
                RsaPublicKeyComponents { n, e: e.as_slice() }.verify(padding, message, signature).is_ok()
            }
            DecodingKeyKind::SecretOrDer(point) => {
                let curve: &dyn ring_signature::VerificationAlgorithm = match (self.0, self.1.family()) {
                    (Algorithm::ES256, AlgorithmFamily::Ec) => &ring_signature::ECDSA_P256_SHA256_FIXED,
                    (Algorithm::ES384, AlgorithmFamily::Ec) => &ring_signature::ECDSA_P384_SHA384_FIXED,
                    (Algorithm::EdDSA, AlgorithmFamily::Ed) => &ring_signature::ED25519,
                    _ => return false,
                };
                UnparsedPublicKey::new(curve, point).verify(message, signature).is_ok()
            }
        }
    }
}

impl Verifier<Vec<u8>> for RingVerifier {
    fn verify(&self, message: &[u8], signature: &Vec<u8>) -> Result<(), signature::Error> {
        self.is_valid(message, signature).then_some(()).ok_or_else(signature::Error::new)
    }
}

impl JwtVerifier for RingVerifier {
    fn algorithm(&self) -> Algorithm {
        self.0
    }
}

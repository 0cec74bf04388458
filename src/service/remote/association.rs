//! One end of a DICOM association (PS3.8 section 9), over any stream of bytes.
//!
//! dicom-ul encodes and decodes the PDUs. Its association types are not used, because we need a limit on every length,
//! a timeout on every wait, and support for any fragmentation that the standard allows.

use std::collections::VecDeque;
use std::io;
use std::time::Duration;

use dicom_ul::pdu::{
    AbortRQServiceProviderReason, AbortRQSource, MAXIMUM_PDU_SIZE, PDV_HEADER_SIZE, PDataValue, PDataValueType, Pdu,
    UserVariableItem, read_pdu, write_pdu,
};
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};
use tokio::time::timeout;

use super::command::Command;
use crate::formats::dicom::{IMPLEMENTATION_CLASS, IMPLEMENTATION_VERSION};

pub const APPLICATION_CONTEXT: &str = "1.2.840.10008.3.1.1.1";

/// The maximum PDU length that we advertise and send.
const PDU_BYTES: u32 = 128 << 10;
/// The longest PDU that we read. An A-ASSOCIATE-RQ can be long, and some senders exceed the advertised length.
const MAX_PDU_BYTES: u32 = 1 << 20;
const MAX_COMMAND_BYTES: usize = 16 << 10;
/// For reading or writing one PDU.
const TIMEOUT: Duration = Duration::from_secs(120);
/// For the peer to close the connection after our final PDU.
const CLOSE_TIMEOUT: Duration = Duration::from_secs(2);

pub trait Stream: AsyncRead + AsyncWrite + Unpin {}
impl<S: AsyncRead + AsyncWrite + Unpin> Stream for S {}

pub struct Association<S> {
    stream: S,
    /// The maximum size of a PDV's data when sending.
    fragment_bytes: usize,
    /// The unread PDVs of the last P-DATA-TF.
    fragments: VecDeque<PDataValue>,
}

/// Quotes nothing that the peer sent.
#[derive(Debug, thiserror::Error)]
pub enum AssociationError {
    #[error("the connection was lost ({0})")]
    ConnectionLost(io::ErrorKind),
    #[error("the TLS connection failed; the peer may want a certificate (--tls-cert) that it trusts")]
    Tls,
    #[error("the peer timed out")]
    Timeout,
    #[error("the peer aborted the association")]
    Aborted,
    #[error("the peer sent {0}")]
    Malformed(&'static str),
    #[error("the peer sent an unexpected PDU or message")]
    UnexpectedPdu,
}

impl From<io::Error> for AssociationError {
    fn from(error: io::Error) -> Self {
        // In TLS 1.3, a client hears only after the handshake that its certificate was refused.
        if error.kind() == io::ErrorKind::InvalidData { Self::Tls } else { Self::ConnectionLost(error.kind()) }
    }
}

/// The user information sub-items of our A-ASSOCIATE-RQ and A-ASSOCIATE-AC.
pub fn user_information() -> Vec<UserVariableItem> {
    vec![
        UserVariableItem::MaxLength(PDU_BYTES),
        UserVariableItem::ImplementationClassUID(IMPLEMENTATION_CLASS.into()),
        UserVariableItem::ImplementationVersionName(IMPLEMENTATION_VERSION.into()),
    ]
}

impl<S: Stream> Association<S> {
    pub fn new(stream: S) -> Self {
        Self { stream, fragment_bytes: (PDU_BYTES - PDV_HEADER_SIZE) as usize, fragments: VecDeque::new() }
    }

    /// Applies the peer's maximum PDU length, where 0 means no limit.
    pub fn apply_max_pdu_length(&mut self, user_information: &[UserVariableItem]) {
        for item in user_information {
            if let UserVariableItem::MaxLength(limit @ 1..PDU_BYTES) = *item {
                self.fragment_bytes = (limit.saturating_sub(PDV_HEADER_SIZE) & !1).max(2) as usize;
            }
        }
    }

    pub async fn read_pdu(&mut self) -> Result<Pdu, AssociationError> {
        let mut bytes = timeout(TIMEOUT, self.read_pdu_bytes()).await.map_err(|_| AssociationError::Timeout)??;
        drop_rejected_contexts(&mut bytes);
        match read_pdu(&bytes[..], MAXIMUM_PDU_SIZE, false) {
            Ok(Some(Pdu::AbortRQ { .. })) => Err(AssociationError::Aborted),
            Ok(Some(pdu)) => Ok(pdu),
            _ => Err(AssociationError::Malformed("a malformed PDU")),
        }
    }

    async fn read_pdu_bytes(&mut self) -> Result<Vec<u8>, AssociationError> {
        let mut head = [0; 6];
        self.stream.read_exact(&mut head).await?;
        let [1..=7, _, length @ ..] = head else {
            return Err(AssociationError::Malformed("something other than DICOM"));
        };
        let length = u32::from_be_bytes(length);
        if length > MAX_PDU_BYTES {
            return Err(AssociationError::Malformed("a PDU that is too long"));
        }
        let mut bytes = head.to_vec();
        bytes.resize(head.len() + length as usize, 0);
        self.stream.read_exact(&mut bytes[head.len()..]).await?;
        Ok(bytes)
    }

    /// The next command with its presentation context, or nothing if the peer asks to release the association.
    pub async fn read_command(&mut self) -> Result<Option<(u8, Command)>, AssociationError> {
        let Some(mut whole) = self.read_fragment(PDataValueType::Command).await? else { return Ok(None) };
        while !whole.is_last && whole.data.len() <= MAX_COMMAND_BYTES {
            let more = self.read_next_fragment(whole.presentation_context_id, PDataValueType::Command).await?;
            whole.data.extend(more.data);
            whole.is_last = more.is_last;
        }
        if whole.data.len() > MAX_COMMAND_BYTES {
            return Err(AssociationError::Malformed("a command that is too long"));
        }
        let command = Command::read(&whole.data).ok_or(AssociationError::Malformed("a damaged command"))?;
        Ok(Some((whole.presentation_context_id, command)))
    }

    /// The next fragment of a message that has begun.
    pub async fn read_next_fragment(
        &mut self,
        context: u8,
        kind: PDataValueType,
    ) -> Result<PDataValue, AssociationError> {
        let fragment = self.read_fragment(kind).await?;
        fragment.filter(|fragment| fragment.presentation_context_id == context).ok_or(AssociationError::UnexpectedPdu)
    }

    async fn read_fragment(&mut self, kind: PDataValueType) -> Result<Option<PDataValue>, AssociationError> {
        if self.fragments.is_empty() {
            self.fragments = match self.read_pdu().await? {
                Pdu::PData { data } => data.into(),
                Pdu::ReleaseRQ => return Ok(None),
                _ => return Err(AssociationError::UnexpectedPdu),
            };
        }
        self.fragments
            .pop_front()
            .filter(|fragment| fragment.value_type == kind)
            .map(Some)
            .ok_or(AssociationError::UnexpectedPdu)
    }

    pub async fn write_pdu(&mut self, pdu: &Pdu) -> Result<(), AssociationError> {
        let mut bytes = Vec::new();
        write_pdu(&mut bytes, pdu)
            .map_err(|_| AssociationError::Malformed("an AE title or UID that cannot be encoded"))?;
        let write = async {
            self.stream.write_all(&bytes).await?;
            self.stream.flush().await
        };
        Ok(timeout(TIMEOUT, write).await.map_err(|_| AssociationError::Timeout)??)
    }

    /// Writes a whole command or data set.
    pub async fn write_fragmented(
        &mut self,
        context: u8,
        kind: PDataValueType,
        bytes: &[u8],
    ) -> Result<(), AssociationError> {
        let mut pieces = bytes.chunks(self.fragment_bytes);
        while let Some(piece) = pieces.next() {
            let (value_type, is_last) = (kind.clone(), pieces.len() == 0);
            let fragment = PDataValue { presentation_context_id: context, value_type, is_last, data: piece.into() };
            self.write_pdu(&Pdu::PData { data: vec![fragment] }).await?;
        }
        Ok(())
    }

    /// Sends an A-ABORT with the reason, unless the connection is gone.
    pub async fn abort(self, cause: &AssociationError) {
        let reason = match cause {
            AssociationError::ConnectionLost(_) | AssociationError::Tls | AssociationError::Aborted => return,
            AssociationError::Timeout => AbortRQServiceProviderReason::ReasonNotSpecified,
            AssociationError::Malformed(_) => AbortRQServiceProviderReason::InvalidPduParameter,
            AssociationError::UnexpectedPdu => AbortRQServiceProviderReason::UnexpectedPdu,
        };
        self.close_with(&Pdu::AbortRQ { source: AbortRQSource::ServiceProvider(reason) }).await;
    }

    /// Sends the final PDU and drains the socket. Closing with unread bytes would reset the connection, and the peer
    /// might lose that PDU.
    pub async fn close_with(mut self, last: &Pdu) {
        let close_with = async {
            self.write_pdu(last).await.ok()?;
            self.stream.shutdown().await.ok()?;
            tokio::io::copy(&mut self.stream, &mut tokio::io::sink()).await.ok()
        };
        timeout(CLOSE_TIMEOUT, close_with).await.ok();
    }
}

/// A rejected presentation context need not name a transfer syntax, but dicom-ul cannot parse an A-ASSOCIATE-AC in
/// which one is missing.
fn drop_rejected_contexts(pdu: &mut Vec<u8>) {
    const ASSOCIATE_AC: u8 = 2;
    const PRESENTATION_CONTEXT_ITEM: u8 = 0x21;
    const FIRST_ITEM: usize = 74;
    if pdu[0] != ASSOCIATE_AC {
        return;
    }
    let mut at = FIRST_ITEM;
    while let Some(&[kind, _, high, low, _, _, result]) = pdu.get(at..at + 7) {
        let end = pdu.len().min(at + 4 + usize::from(u16::from_be_bytes([high, low])));
        if kind == PRESENTATION_CONTEXT_ITEM && result != 0 {
            pdu.drain(at..end);
        } else {
            at = end;
        }
    }
    let length = pdu.len() as u32 - 6;
    pdu[2..6].copy_from_slice(&length.to_be_bytes());
}

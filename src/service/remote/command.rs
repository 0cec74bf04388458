//! The command set that opens each DIMSE message (PS3.7 section 9.3 and annex E), as far as storage needs it.

pub const C_STORE_RQ: u16 = 0x0001;
pub const C_ECHO_RQ: u16 = 0x0030;
/// Set in the Command Field of a response.
pub const RESPONSE_BIT: u16 = 0x8000;
pub const SUCCESS: u16 = 0;

const GROUP_LENGTH: u16 = 0x0000;
const AFFECTED_SOP_CLASS_UID: u16 = 0x0002;
const COMMAND_FIELD: u16 = 0x0100;
const MESSAGE_ID: u16 = 0x0110;
const MESSAGE_ID_BEING_RESPONDED_TO: u16 = 0x0120;
const PRIORITY: u16 = 0x0700;
const DATA_SET_TYPE: u16 = 0x0800;
const STATUS: u16 = 0x0900;
const ERROR_COMMENT: u16 = 0x0902;
const AFFECTED_SOP_INSTANCE_UID: u16 = 0x1000;

const NO_DATA_SET: u16 = 0x0101;
/// The maximum length of a UID and of an Error Comment.
const MAX_TEXT_BYTES: usize = 64;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Command {
    /// The Command Field, such as [`C_STORE_RQ`].
    pub field: u16,
    /// The Message ID, or in a response the Message ID Being Responded To.
    pub message_id: u16,
    pub sop_class: String,
    pub sop_instance: String,
    pub has_data_set: bool,
    /// Only in a response.
    pub status: Option<u16>,
    /// The Error Comment. A peer's is never read, since it may name a patient.
    pub comment: &'static str,
}

impl Command {
    pub fn read(mut bytes: &[u8]) -> Option<Self> {
        let (mut command, mut field, mut has_data_set) = (Self::default(), None, None);
        while !bytes.is_empty() {
            let (&[0, 0, low, high, ref length @ ..], rest) = bytes.split_first_chunk::<8>()? else { return None };
            let value;
            (value, bytes) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
            let number = || value.try_into().ok().map(u16::from_le_bytes);
            match u16::from_le_bytes([low, high]) {
                AFFECTED_SOP_CLASS_UID => command.sop_class = read_uid(value)?,
                AFFECTED_SOP_INSTANCE_UID => command.sop_instance = read_uid(value)?,
                COMMAND_FIELD => field = number(),
                MESSAGE_ID | MESSAGE_ID_BEING_RESPONDED_TO => {
                    command.message_id = command.message_id.max(number().unwrap_or(0))
                }
                DATA_SET_TYPE => has_data_set = number().map(|field| field != NO_DATA_SET),
                STATUS => command.status = number(),
                _ => {}
            }
        }
        Some(Self { field: field?, has_data_set: has_data_set?, ..command })
    }

    pub fn response(self, status: u16, comment: &'static str) -> Self {
        Self { field: self.field | RESPONSE_BIT, has_data_set: false, status: Some(status), comment, ..self }
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let number = |value: Option<u16>| value.map_or(Vec::new(), |value| value.to_le_bytes().into());
        let values = [
            (AFFECTED_SOP_CLASS_UID, padded(&self.sop_class, 0)),
            (COMMAND_FIELD, number(Some(self.field))),
            (
                if self.field & RESPONSE_BIT == 0 { MESSAGE_ID } else { MESSAGE_ID_BEING_RESPONDED_TO },
                number(Some(self.message_id)),
            ),
            (PRIORITY, number((self.field == C_STORE_RQ).then_some(0))),
            (DATA_SET_TYPE, number(Some(if self.has_data_set { 0 } else { NO_DATA_SET }))),
            (STATUS, number(self.status)),
            (ERROR_COMMENT, padded(self.comment, b' ')),
            (AFFECTED_SOP_INSTANCE_UID, padded(&self.sop_instance, 0)),
        ];
        let given = values.iter().filter(|(_, value)| !value.is_empty());
        let body: Vec<u8> = given.flat_map(|(tag, value)| element(*tag, value)).collect();
        [element(GROUP_LENGTH, &(body.len() as u32).to_le_bytes()), body].concat()
    }
}

pub fn read_uid(value: &[u8]) -> Option<String> {
    let uid = str::from_utf8(value).ok()?.trim_matches(['\0', ' ']);
    (uid.len() <= MAX_TEXT_BYTES).then(|| uid.to_owned())
}

/// A short text as a DICOM value, whose length is even.
pub fn padded(text: &str, padding: u8) -> Vec<u8> {
    let mut bytes: Vec<u8> = text.bytes().take(MAX_TEXT_BYTES).collect();
    bytes.resize(bytes.len().next_multiple_of(2), padding);
    bytes
}

fn element(tag: u16, value: &[u8]) -> Vec<u8> {
    [&[0, 0], &tag.to_le_bytes()[..], &(value.len() as u32).to_le_bytes(), value].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn request() -> Command {
        let (sop_class, sop_instance) = ("1.2.3".into(), "1.2.34".into());
        Command { field: C_STORE_RQ, message_id: 7, sop_class, sop_instance, has_data_set: true, ..Command::default() }
    }

    #[test]
    fn requests_and_responses_are_read_as_written() {
        for command in [request(), request().response(0xA700, "")] {
            assert_eq!(Command::read(&command.to_bytes()), Some(command));
        }
    }

    #[test]
    fn a_length_beyond_the_command_is_refused() {
        let mut bytes = request().to_bytes();
        assert_eq!(Command::read(&bytes[..bytes.len() - 1]), None);
        bytes[16..20].copy_from_slice(&0xFFFF_FFF0_u32.to_le_bytes());
        assert_eq!(Command::read(&bytes), None);
    }
}

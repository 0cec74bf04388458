//! The DICOM listener, tested PDU by PDU. The Python suites test it with other DICOM toolkits.

use std::io::{Read, Write};
use std::net::TcpStream;

use dicom_dictionary_std::uids::{
    self, CT_IMAGE_STORAGE as CT, EXPLICIT_VR_LITTLE_ENDIAN as EXPLICIT, IMPLICIT_VR_LITTLE_ENDIAN as IMPLICIT,
};
use dicom_ul::pdu::PDataValueType::{Command, Data};
use dicom_ul::pdu::{
    AssociationAC, AssociationRJResult, AssociationRQ, MAXIMUM_PDU_SIZE, PDataValue, PDataValueType, Pdu,
    PresentationContextProposed, PresentationContextResultReason, RequestorRoles, UserVariableItem, read_pdu,
    write_pdu,
};

use crate::dicom::{PATIENT, SLICES, STUDY, series};
use crate::server::Server;
use crate::support::{TIMEOUT, angiomap, eventually, run, workspace};

const LISTEN: &[&str] = &["--dicom-listen", "127.0.0.1:0"];
const STORE: u16 = 0x0001;
const ECHO: u16 = 0x0030;

fn address(server: &mut Server) -> String {
    server.printed("Listening for DICOM on ").split(' ').next().unwrap().to_owned()
}

fn listening() -> (Server, String) {
    let mut server = Server::with_flags(LISTEN);
    let address = address(&mut server);
    (server, address)
}

/// The contexts get the ids 1, 3, 5…
fn proposal(contexts: &[(&str, &[&str])]) -> AssociationRQ {
    let contexts = contexts.iter().zip((1..).step_by(2)).map(|((class, syntaxes), id)| PresentationContextProposed {
        id,
        abstract_syntax: class.to_string(),
        transfer_syntaxes: syntaxes.iter().map(ToString::to_string).collect(),
    });
    AssociationRQ {
        protocol_version: 1,
        calling_ae_title: "PACS".into(),
        called_ae_title: "ANGIOMAP".into(),
        application_context_name: "1.2.840.10008.3.1.1.1".into(),
        presentation_contexts: contexts.collect(),
        user_variables: vec![UserVariableItem::MaxLength(16_384)],
    }
}

fn for_ct() -> AssociationRQ {
    proposal(&[(CT, &[EXPLICIT]), (uids::VERIFICATION, &[IMPLICIT])])
}

fn fragment(context: u8, value_type: PDataValueType, data: &[u8], is_last: bool) -> PDataValue {
    PDataValue { presentation_context_id: context, value_type, is_last, data: data.into() }
}

fn command(kind: u16) -> Vec<u8> {
    let elements = [(0x0100_u16, kind), (0x0110, 7), (0x0800, if kind == ECHO { 0x0101 } else { 0 })];
    elements.iter().flat_map(|&(tag, value)| [0, tag, 2, 0, value]).flat_map(u16::to_le_bytes).collect()
}

/// A file without its header.
fn data_set(file: &[u8]) -> &[u8] {
    &file[144 + u32::from_le_bytes(file[140..144].try_into().unwrap()) as usize..]
}

struct Scu(TcpStream);

impl Scu {
    fn connect(address: &str) -> Self {
        let stream = TcpStream::connect(address).unwrap();
        stream.set_read_timeout(Some(TIMEOUT)).unwrap();
        Self(stream)
    }

    fn associate(address: &str, request: AssociationRQ) -> (Self, AssociationAC) {
        let mut sender = Self::connect(address);
        match sender.exchange(request.into()) {
            Pdu::AssociationAC(acceptance) => (sender, acceptance),
            other => panic!("{other:?}"),
        }
    }

    fn write(&mut self, unit: Pdu) {
        let mut bytes = Vec::new();
        write_pdu(&mut bytes, &unit).unwrap();
        self.0.write_all(&bytes).unwrap();
    }

    fn read(&mut self) -> Pdu {
        let mut bytes = vec![0; 6];
        self.0.read_exact(&mut bytes).unwrap();
        bytes.resize(6 + u32::from_be_bytes(bytes[2..].try_into().unwrap()) as usize, 0);
        self.0.read_exact(&mut bytes[6..]).unwrap();
        read_pdu(&bytes[..], MAXIMUM_PDU_SIZE, false).unwrap().unwrap()
    }

    fn exchange(&mut self, unit: Pdu) -> Pdu {
        self.write(unit);
        self.read()
    }

    /// Sends one PDU, and returns the status of the response.
    fn status(&mut self, data: Vec<PDataValue>) -> u16 {
        let Pdu::PData { data } = self.exchange(Pdu::PData { data }) else { panic!("no answer") };
        let status = data[0].data.windows(10).find_map(|bytes| bytes.strip_prefix(&[0, 0, 0, 9, 2, 0, 0, 0]));
        u16::from_le_bytes(status.unwrap().try_into().unwrap())
    }

    fn store(&mut self, data_set: &[u8]) -> u16 {
        self.status(vec![fragment(1, Command, &command(STORE), true), fragment(1, Data, data_set, true)])
    }

    fn echo(&mut self) -> u16 {
        self.status(vec![fragment(3, Command, &command(ECHO), true)])
    }

    /// Returns once the server is writing the instance.
    fn begin(&mut self, server: &Server, start: &[u8]) {
        let data = vec![fragment(1, Command, &command(STORE), true), fragment(1, Data, start, false)];
        self.write(Pdu::PData { data });
        eventually("the instance has a file", || !server.stored_files().is_empty());
    }
}

#[test]
fn a_series_is_mapped_however_its_messages_are_cut() {
    let (server, address) = listening();
    let (mut sender, _) = Scu::associate(&address, for_ct());
    assert_eq!(sender.echo(), 0);
    for (file, index) in series().iter().zip(1..) {
        for (kind, bytes) in [(Command, &command(STORE)[..]), (Data, data_set(file))] {
            for piece in bytes.chunks(index * index * 2) {
                sender.write(Pdu::PData { data: vec![fragment(1, kind.clone(), piece, false)] });
            }
            if kind == Command {
                sender.write(Pdu::PData { data: vec![fragment(1, Command, &[], true)] });
            }
        }
        assert_eq!(sender.status(vec![fragment(1, Data, &[], true)]), 0);
    }
    assert_eq!(sender.exchange(Pdu::ReleaseRQ), Pdu::ReleaseRP);
    server.ended(&server.received_job(SLICES), "succeeded");
    assert!(!server.log().contains(PATIENT) && !server.log().contains(STUDY));
}

#[test]
fn what_was_acknowledged_survives_a_kill() {
    let mut server = Server::with_flags(LISTEN);
    for half in series().chunks(SLICES / 2) {
        let (mut sender, _) = Scu::associate(&address(&mut server), for_ct());
        assert!(half.iter().all(|file| sender.store(data_set(file)) == 0));
        server.restart();
    }
    server.ended(&server.received_job(SLICES), "succeeded");
}

/// dicom-rs#732
#[test]
fn proposed_roles_are_always_answered() {
    let (_server, address) = listening();
    let role = |scu, scp| UserVariableItem::ScuScpRoleSelectionSubItem(CT.into(), RequestorRoles { scu, scp });
    for (scu, scp) in [(true, true), (true, false), (false, true), (false, false)] {
        let mut request = for_ct();
        request.user_variables.push(role(scu, scp));
        let (_, acceptance) = Scu::associate(&address, request);
        assert!(acceptance.user_variables.contains(&role(scu, false)), "{acceptance:?}");
        assert_eq!(acceptance.presentation_contexts[0].reason == PresentationContextResultReason::Acceptance, scu);
    }
}

#[test]
fn all_of_a_study_is_accepted_in_the_best_syntax_offered() {
    let (jpeg, jpeg_ls, video) = (uids::JPEG_BASELINE8_BIT, uids::JPEGLS_LOSSLESS, uids::MPEG4HP41);
    let cases: [(&str, &[&str], Option<&str>); 11] = [
        (CT, &[jpeg, jpeg_ls, EXPLICIT], Some(jpeg_ls)),
        (CT, &[jpeg], Some(jpeg)),
        (CT, &[video], None),
        (uids::MR_IMAGE_STORAGE, &["1.2.3"], None),
        (uids::ENHANCED_MR_IMAGE_STORAGE, &[uids::RLE_LOSSLESS], Some(uids::RLE_LOSSLESS)),
        (uids::X_RAY_ANGIOGRAPHIC_IMAGE_STORAGE, &[IMPLICIT, EXPLICIT], Some(IMPLICIT)),
        (uids::X_RAY3_D_ANGIOGRAPHIC_IMAGE_STORAGE, &[EXPLICIT], Some(EXPLICIT)),
        (uids::X_RAY_RADIATION_DOSE_SR_STORAGE, &[EXPLICIT], Some(EXPLICIT)),
        (uids::VIDEO_ENDOSCOPIC_IMAGE_STORAGE, &[video], Some(video)),
        ("1.3.12.2.1107.5.9.1", &[EXPLICIT], Some(EXPLICIT)),
        (uids::STUDY_ROOT_QUERY_RETRIEVE_INFORMATION_MODEL_FIND, &[EXPLICIT], None),
    ];
    let (_server, address) = listening();
    let (_, acceptance) = Scu::associate(&address, proposal(&cases.map(|(class, offered, _)| (class, offered))));
    let chosen = acceptance.presentation_contexts.iter().map(|context| {
        (context.reason == PresentationContextResultReason::Acceptance).then_some(context.transfer_syntax.as_str())
    });
    assert_eq!(chosen.collect::<Vec<_>>(), cases.map(|(.., wanted)| wanted));
}

#[test]
fn only_listed_callers_who_ask_for_our_title_get_in() {
    let flags = &["--dicom-listen=127.0.0.1:0", "--dicom-title=MAP", "--dicom-callers=PACS@127.0.0.1, CT1@192.0.2.1"];
    let mut server = Server::with_flags(flags);
    let address = address(&mut server);
    for (calling, called, said) in [
        ("PACS", "MAP", "AssociationAC"),
        ("PACS", "ANGIOMAP", "CalledAETitleNotRecognized"),
        ("CT1", "MAP", "CallingAETitleNotRecognized"),
        ("CT2", "MAP", "CallingAETitleNotRecognized"),
    ] {
        let request = AssociationRQ { calling_ae_title: calling.into(), called_ae_title: called.into(), ..for_ct() };
        let answer = format!("{:?}", Scu::connect(&address).exchange(request.into()));
        assert!(answer.contains(said), "{answer}");
    }
}

#[test]
fn a_bad_request_is_refused_and_the_association_goes_on() {
    let (server, address) = listening();
    let (mut sender, _) = Scu::associate(&address, for_ct());
    let files = series();
    let whole = data_set(&files[0]);
    assert_eq!(sender.store(&whole[..whole.len() - 10]), 0xC000);
    assert_eq!(sender.store(b"not a data set"), 0xC000);
    let find = vec![fragment(1, Command, &command(0x0020), true), fragment(1, Data, whole, true)];
    assert_eq!(sender.status(find), 0x0211);
    eventually("nothing is left", || server.stored_files().is_empty());
    assert_eq!(sender.store(whole), 0);
}

#[test]
fn a_disk_that_fails_is_never_a_success() {
    let (server, address) = listening();
    let (mut sender, _) = Scu::associate(&address, for_ct());
    let scratch = server.folder().join("data/scratch");
    std::fs::remove_dir_all(&scratch).ok();
    std::fs::write(&scratch, "").unwrap();
    let files = series();
    assert_eq!(sender.store(data_set(&files[0])), 0xA700);
    std::fs::remove_file(&scratch).unwrap();
    assert_eq!(sender.store(data_set(&files[0])), 0);
}

#[test]
fn a_sender_that_breaks_off_leaves_nothing() {
    let (server, address) = listening();
    let (mut sender, _) = Scu::associate(&address, for_ct());
    sender.begin(&server, data_set(&series()[0]));
    drop(sender);
    eventually("nothing is left", || server.stored_files().is_empty());
}

#[test]
fn what_breaks_the_protocol_is_aborted() {
    let (server, address) = listening();
    for bytes in [&b"GET / HTTP/1.1\r\n\r\n"[..], &[1, 0, 255, 255, 255, 255], &[1, 0, 0, 0, 0, 2, 0, 1]] {
        let mut sender = Scu::connect(&address);
        sender.0.write_all(bytes).unwrap();
        assert!(matches!(sender.read(), Pdu::AbortRQ { .. }));
    }
    let echo = command(ECHO);
    for wrong in [fragment(9, Command, &echo, true), fragment(1, Data, &echo, true), fragment(1, Command, b"??", true)]
    {
        let (mut sender, _) = Scu::associate(&address, for_ct());
        assert!(matches!(sender.exchange(Pdu::PData { data: vec![wrong] }), Pdu::AbortRQ { .. }));
    }
    assert!(!server.log().contains("panic"));
}

#[test]
fn one_association_too_many_is_told_to_come_back() {
    let (_server, address) = listening();
    let mut open: Vec<_> = (0..32).map(|_| Scu::associate(&address, for_ct()).0).collect();
    let answer = Scu::connect(&address).exchange(for_ct().into());
    assert!(matches!(answer, Pdu::AssociationRJ(rejection) if rejection.result == AssociationRJResult::Transient));
    assert_eq!(open[0].exchange(Pdu::ReleaseRQ), Pdu::ReleaseRP);
    assert_eq!(Scu::associate(&address, for_ct()).0.echo(), 0);
}

#[cfg(unix)]
#[test]
fn a_stop_waits_for_the_instance_on_its_way() {
    let (mut server, address) = listening();
    let [mut idle, mut busy] = [(); 2].map(|()| Scu::associate(&address, for_ct()).0);
    let files = series();
    let (start, end) = data_set(&files[0]).split_at(100);
    busy.begin(&server, start);
    server.terminate();
    assert!(matches!(idle.read(), Pdu::AbortRQ { .. }));
    assert_eq!(busy.status(vec![fragment(1, Data, end, true)]), 0);
    drop((idle, busy));
    assert!(server.process.wait().unwrap().success());
}

#[test]
fn a_port_in_use_or_a_wrong_title_is_named() {
    let ((_server, address), folder) = (listening(), workspace());
    let said = run(folder.path(), &format!("serve --listen 127.0.0.1:0 --dicom-listen {address}"), 1);
    assert!(said.contains("choose another with --dicom-listen"), "{said}");
    let said = run(folder.path(), "serve --listen 127.0.0.1:0 --dicom-title A_TITLE_THAT_IS_TOO_LONG", 2);
    assert!(said.contains("1 to 16"), "{said}");
}

#[test]
fn the_ae_title_is_set_under_either_name() {
    let cases: [(&str, &'static [&str]); 4] = [
        ("", &["--dicom-listen=127.0.0.1:0", "--dicom-ae-title=MAP"]),
        ("settings.dicom_ae_title = 'MAP'", LISTEN),
        ("settings.dicom_title = 'MAP'", LISTEN),
        ("settings.dicom_ae_title = 'OTHER'", &["--dicom-listen=127.0.0.1:0", "--dicom-title=MAP"]),
    ];
    for (toml, flags) in cases {
        let line = Server::with_config(toml, flags).printed("Listening for DICOM on ");
        assert!(line.ends_with(" as MAP"), "{toml} {flags:?}: {line}");
    }
    let folder = workspace();
    for variable in ["ANGIOMAP_DICOM_AE_TITLE", "ANGIOMAP_DICOM_TITLE"] {
        let mut command = angiomap(folder.path());
        let output = command.args(["serve", "--listen=127.0.0.1"]).env(variable, "A_TITLE_THAT_IS_TOO_LONG").output();
        assert!(String::from_utf8(output.unwrap().stderr).unwrap().contains("1 to 16"), "{variable}");
    }
}

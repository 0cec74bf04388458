use super::*;

const EXAMPLE: &str = r#"# Röntgen
[remotes.web]
url = "https://pacs.example/dicom-web"
username = "angiomap"
password = "hunter2"

[remotes.classic]
address = "pacs.example:104"
ae_title = "PACS "

[[rules]]
modalities = ["ct"]
description = "*angio*k?pf"
min_slices = 50
options = { view = "side" }
send_to = ["web", "classic"]

[[webhooks]]
url = "https://ris.example/hook"
secret = "hunter3"
"#;

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let clean = format!("{:?}", Config::parse(EXAMPLE.as_bytes()).unwrap());
    assert!(clean.contains("ae_title: \"PACS\"") && !clean.contains("hunter"), "{clean}");
    let marked = format!("\u{feff}{}", EXAMPLE.replace('\n', "\r\n"));
    let utf16: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin1 = EXAMPLE.chars().map(|letter| letter as u8).collect();
    for saved in [marked.into_bytes(), utf16, latin1, EXAMPLE.replace('\n', "\r").into_bytes()] {
        assert_eq!(format!("{:?}", Config::parse(&saved).unwrap()), clean);
    }
}

#[test]
fn a_description_in_a_windows_code_page_still_matches() {
    let config = Config::parse(b"[[rules]]\ndescription = '*gef\xe4\xdfe*'").unwrap();
    assert!(config.rules[0].matches("CT", "Kopf Gefäße 0.6", 100));
}

#[test]
fn a_rule_asks_for_modality_description_and_size() {
    let rule = &Config::parse(EXAMPLE.as_bytes()).unwrap().rules[0];
    assert!(rule.matches("CT", "Angio Kopf", 50) && rule.matches("CT", "CT-ANGIO angio KÖPF ", 500));
    assert!(!rule.matches("MR", "Angio Kopf", 50));
    assert!(!rule.matches("CT", "Angio Kopf MIP", 50) && !rule.matches("CT", "", 50));
    assert!(!rule.matches("CT", "Angio Kopf", 49));
}

#[test]
fn no_rules_mean_the_usual_one_and_an_empty_list_means_none() {
    let usual = &Config::parse(b"").unwrap().rules[0];
    assert!(usual.matches("XA", "", 10) && !usual.matches("PT", "", 100));
    assert!(Config::parse(b"rules = []").unwrap().rules.is_empty());
}

#[test]
fn a_mistake_is_named_and_no_secret_is_quoted() {
    for (right, wrong, said) in [
        ("min_slices", "min_slice", "line 14: unknown field `min_slice`"),
        ("\"hunter2\"", "hunter2", "line 5"),
        ("\"hunter2\"", "20002", "goes in quotes"),
        ("\"hunter3\"", "\"\"", "needs a `secret`"),
        ("hunter3", "whsec_hunter!", "base64"),
        ("https://pacs", "pacs", "starts with http"),
        ("https://pacs", "https://me:hunter2@pacs", "no user name"),
        (":104", "", "HOST:PORT"),
        ("PACS ", "A TITLE THAT IS TOO LONG", "1 to 16"),
        ("\"web\", ", "\"wob\", ", "rule 1 sends to `wob`"),
        ("\"side\"", "\"inside\"", "rule 1: option `view`"),
        ("# Röntgen", "retries.attempts = 0", "1 attempt"),
        ("# Röntgen", "retries.first_delay_seconds = nan", "delays"),
    ] {
        let message = Config::parse(EXAMPLE.replace(right, wrong).as_bytes()).unwrap_err().to_string();
        assert!(message.contains(said) && !message.contains("hunter") && !message.contains("20002"), "{message}");
    }
}

#[test]
fn delays_double_up_to_the_longest_and_then_end() {
    let delays =
        [1, 2, 3, 19, 20].map(|failures| Retries::default().delay_after(failures).map(|delay| delay.as_secs()));
    assert_eq!(delays, [Some(2), Some(4), Some(8), Some(600), None]);
}

#[test]
fn title_is_an_alias_of_ae_title() {
    let parse = |text: &str| Config::parse(text.as_bytes()).map(|config| format!("{config:?}"));
    assert_eq!(parse(&EXAMPLE.replace("ae_title", "title")).unwrap(), parse(EXAMPLE).unwrap());
    assert!(parse(&EXAMPLE.replace("ae_title", "title = 'OTHER'\nae_title")).is_err());
}

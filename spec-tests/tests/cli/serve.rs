//! `serve`.

use crate::support::{GREETING, Outcome, Scratch};
use serde_json::{Value as Json, json};
use std::fs::File;

fn serve(scratch: &Scratch, arguments: &[&str], lines: &[Vec<u8>]) -> Vec<Json> {
    let input = File::open(scratch.write("requests", lines.join(&b'\n')).path("requests")).unwrap();
    Outcome::of(scratch.command(arguments).stdin(input)).expect(0, &[]).lines()
}

fn request(changes: Json) -> Vec<u8> {
    let mut request = json!({"op": "run", "id": 1, "language": "krypton", "source": GREETING, "later": [1]});
    request.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    request.to_string().into_bytes()
}

#[test]
fn every_bad_line_gets_an_error_and_the_next_is_answered() {
    let bad = [
        (b"".to_vec(), json!(null), "not JSON"),
        (b"[1]".to_vec(), json!(null), "not a JSON object"),
        (b"{\"id\": 5, \"source\": \"\xFF\"}".to_vec(), json!(5), "not UTF-8"),
        (format!("{{\"id\": 6, \"input\": {}", "[".repeat(200_000)).into_bytes(), json!(6), "depth of JSON"),
        ([b"{\"id\": 7, ".as_slice(), &vec![b'x'; 65 << 20]].concat(), json!(7), "length of a line"),
        (request(json!({"op": "dance"})), json!(1), "`op`"),
        (request(json!({"fuel": -1})), json!(1), "`fuel`"),
        (request(json!({"input": 3})), json!(1), "`input`"),
        (request(json!({"language": "cobol"})), json!(1), "unknown language"),
        (request(json!({"edition": "9"})), json!(1), "unknown edition"),
    ];
    let mut lines: Vec<_> = bad.iter().map(|(line, ..)| line.clone()).collect();
    lines.push(request(json!({"files": null})));
    let replies = serve(&Scratch::new(), &["serve"], &lines);
    for ((_, id, cause), reply) in bad.iter().zip(&replies) {
        assert_eq!((&reply["id"], &reply["verdict"]), (id, &json!("error")), "{reply}");
        assert!(reply["message"].as_str().unwrap().contains(cause), "{reply}");
    }
    assert_eq!(
        replies[bad.len()..],
        [json!({"id": 1, "verdict": "accepted", "output": {"status": "ok", "text": ["héllo"]}})]
    );
}

#[test]
fn a_proxy_answers_for_its_implementation_and_outlives_it() {
    let scratch = Scratch::new();
    let mock = scratch.mock("2", "*crash*) exit 3 ;;");
    let lines = [json!({"op": "hello"}), json!({"id": "a", "source": "crash"}), json!({"id": "b"})].map(request);
    let replies = serve(&scratch, &["serve", "--against", mock], &lines);
    assert_eq!(replies[0], json!({"id": 1, "protocol": 1, "name": "mock", "version": "2", "languages": ["krypton"]}));
    assert_eq!(replies[1]["verdict"], "error");
    assert_eq!(replies[2], json!({"id": "b", "verdict": "rejected"}));
}

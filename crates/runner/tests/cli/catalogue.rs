//! Finding and downloading circuits. Every server here is the test's own, on loopback.

use std::io::{Read, Write};
use std::net::TcpListener;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, channel};

use rustls::{ServerConfig, ServerConnection, StreamOwned};

use crate::lab::{Lab, data};

/// The length of the catalogue's hp.blocks.
const HP_BLOCKS: usize = 1474;

/// Answers each request with `reply` to its path; gives the port's address and the paths asked.
fn serve(reply: impl Fn(&str) -> Vec<u8> + Send + 'static) -> (String, Receiver<String>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let (address, (sender, asked)) = (listener.local_addr().unwrap().to_string(), channel());
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let (mut request, mut byte) = (String::new(), [0]);
            // A SOCKS client starts with its version, and sends no blank line.
            while !request.ends_with("\r\n\r\n") && request != "\x05" {
                let Ok(()) = stream.read_exact(&mut byte) else { break };
                request.push(byte[0].into());
            }
            let path = request.split(' ').nth(1).unwrap_or("");
            sender.send(path.to_owned()).ok();
            stream.write_all(&reply(path)).ok();
        }
    });
    (address, asked)
}

fn response(status: &str, length: usize, body: &[u8]) -> Vec<u8> {
    let head =
        format!("HTTP/1.1 {status}\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n");
    [head.as_bytes(), body].concat()
}

fn online(mirror: &str) -> Lab {
    Lab::new(&[]).with("FLOORLAB_OFFLINE", "0").with("FLOORLAB_MIRROR", mirror)
}

#[test]
fn a_bad_download_is_refused_and_nothing_is_kept() {
    let replies = [
        (response("200 OK", 4, b"UCSC"), "truncated at 4 of 1474 bytes (tried 5 times)", 5),
        (response("503 Busy\r\nRetry-After: 0", 0, b""), "503 Service Unavailable (tried 5", 5),
        (response("429 Wait\r\nRetry-After: 3600", 0, b""), "asks for a wait of 3600s", 1),
        (response("200 OK", HP_BLOCKS, &[b'#'; HP_BLOCKS]), "checksum", 1),
        (response("200 OK", 99_999, &[b'#'; 99_999]), "checksum", 1),
        (response("404 Not Found", 0, b""), "404", 1),
    ];
    for (reply, cause, tries) in replies {
        let (address, asked) = serve(move |_| reply.clone());
        let lab = online(&format!("http://{address}/circuits/"));
        let output = lab.run(&["info", "hp"]);
        output.is(2, cause);
        output.is(2, "Set FLOORLAB_DATA");
        assert_eq!(asked.try_iter().collect::<Vec<_>>(), vec!["/circuits/mcnc/hp.blocks"; tries]);
        assert!(!lab.path("cache").exists());
    }
}

#[test]
fn a_redirect_is_followed() {
    let (address, asked) = serve(|path| match path.strip_prefix("/old") {
        Some(rest) => response(&format!("301 Moved Permanently\r\nLocation: /new{rest}"), 0, b""),
        None => response("200 OK", HP_BLOCKS, &[b'#'; HP_BLOCKS]),
    });
    online(&format!("http://{address}/old")).run(&["info", "hp"]).is(2, "checksum");
    assert_eq!(
        asked.try_iter().collect::<Vec<_>>(),
        ["/old/mcnc/hp.blocks", "/new/mcnc/hp.blocks"]
    );
}

#[test]
fn a_busy_server_and_a_dropped_connection_are_tried_again() {
    let replies = [
        Vec::new(),
        response("200 OK", HP_BLOCKS, b"UCSC"),
        response("429 Too Many Requests\r\nRetry-After: 1", 0, b""),
        response("200 OK", HP_BLOCKS, &[b'#'; HP_BLOCKS]),
    ];
    let turn = AtomicUsize::new(0);
    let (address, asked) = serve(move |_| replies[turn.fetch_add(1, Ordering::Relaxed)].clone());
    // Only a whole file gets as far as the checksum.
    online(&format!("http://{address}")).run(&["info", "hp"]).is(2, "checksum");
    assert_eq!(asked.try_iter().count(), 4);
}

#[test]
fn https_trusts_the_certificates_that_the_system_names() {
    let certificate = || rcgen::generate_simple_self_signed(["127.0.0.1".to_owned()]).unwrap();
    let (own, other) = (certificate(), certificate());
    let files = [("own.pem", own.cert.pem()), ("other.pem", other.cert.pem())];
    #[allow(deprecated, reason = "it is the provider that floorlab has")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let config = ServerConfig::builder_with_provider(provider)
        .with_safe_default_protocol_versions()
        .unwrap()
        .with_no_client_auth()
        .with_single_cert(vec![own.cert.der().clone()], own.signing_key.into());
    let (config, listener) = (Arc::new(config.unwrap()), TcpListener::bind("127.0.0.1:0").unwrap());
    let mirror = format!("https://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        for socket in listener.incoming().flatten() {
            let mut stream =
                StreamOwned::new(ServerConnection::new(config.clone()).unwrap(), socket);
            if stream.read(&mut [0; 4096]).is_ok() {
                stream.write_all(&response("200 OK", HP_BLOCKS, &[b'#'; HP_BLOCKS])).ok();
            }
        }
    });
    for ((file, text), outcome) in files.iter().zip(["checksum", "or those in SSL_CERT_FILE"]) {
        let lab = online(&mirror).with("SSL_CERT_FILE", file);
        lab.write(file, text);
        lab.run(&["info", "hp"]).is(2, outcome);
    }
}

#[test]
fn the_proxy_variables_are_obeyed_and_a_failure_names_the_proxy() {
    let (mirror, fetched) = serve(|_| response("404 Not Found", 0, b""));
    let (proxy, tunnelled) = serve(|_| response("403 Forbidden", 0, b""));
    let run = |variables: &[(&'static str, &str)]| {
        let lab = online(&format!("http://{mirror}"));
        variables.iter().fold(lab, |lab, (name, value)| lab.with(name, value)).run(&["info", "hp"])
    };
    let address = format!("http://me:secret@{proxy}");
    for name in ["ALL_PROXY", "https_proxy", "HTTP_PROXY"] {
        let reply = run(&[(name, &address)]);
        reply.is(2, &format!("through the proxy {proxy} of {name} failed"));
        assert!(!reply.log.contains("secret"), "{}", reply.log);
        assert_eq!(tunnelled.try_iter().collect::<Vec<_>>(), [mirror.as_str()]);
    }
    run(&[("all_proxy", &format!("socks5://{proxy}"))]).is(2, "of all_proxy failed");
    assert!(tunnelled.try_iter().count() > 0);
    run(&[("HTTPS_PROXY", "htp://127.0.0.1")]).is(2, "HTTPS_PROXY is not an address");
    assert_eq!(fetched.try_iter().count(), 0);
    run(&[("HTTPS_PROXY", &address), ("no_proxy", "localhost,127.0.0.1")]).is(2, "404");
    assert_eq!((fetched.try_iter().count(), tunnelled.try_iter().count()), (1, 0));
}

#[test]
fn offline_nothing_is_asked() {
    let (address, asked) = serve(|_| Vec::new());
    let lab = Lab::new(&[]).with("FLOORLAB_MIRROR", &format!("http://{address}"));
    lab.run(&["info", "n100"]).is(2, "FLOORLAB_OFFLINE forbids");
    lab.run(&["info", "n100"]).is(2, "`synthetic-100`");
    assert_eq!(asked.try_iter().count(), 0);
}

#[test]
fn a_download_is_cached_and_a_damaged_copy_is_replaced() {
    let Some(folder) = data("FLOORLAB_DATA") else { return };
    let (address, asked) = serve(move |path| {
        let content = std::fs::read(folder.join(&path[1..])).unwrap();
        response("200 OK", content.len(), &content)
    });
    let lab = online(&format!("http://{address}"));
    let first = lab.json(&["info", "hp"]);
    assert_eq!((first["blocks"].as_u64(), asked.try_iter().count()), (Some(11), 3));
    assert_eq!((lab.json(&["info", "hp"]), asked.try_iter().count()), (first.clone(), 0));
    lab.write("cache/mcnc/hp.nets", "NumNets : 0");
    assert_eq!(lab.json(&["info", "hp"]), first);
    assert_eq!(asked.try_iter().collect::<Vec<_>>(), ["/mcnc/hp.nets"]);
}

#[test]
fn the_data_folder_comes_first_and_another_copy_there_is_announced() {
    let files = [
        ("data/mcnc/hp.blocks", "a 2 3"),
        ("data/mcnc/hp.nets", "NumNets : 0"),
        ("data/mcnc/hp.pl", ""),
    ];
    let lab = Lab::new(&files).with("FLOORLAB_DATA", "data");
    assert_eq!(lab.json(&["info", "hp"])["block_area"], 6.0);
    lab.run(&["info", "hp"]).is(0, "hp.blocks: this is not the catalogue's copy");
    lab.run(&["info", "apte"]).is(2, "is not in FLOORLAB_DATA (data)");
}

#[test]
fn generated_circuits_need_no_data() {
    let lab = Lab::new(&[]);
    let info = |name| lab.json(&["info", name]);
    assert_eq!(info("synthetic-37")["blocks"], 37);
    assert_eq!(info("perfect-100")["block_area"], 420.0 * 420.0);
    assert_eq!(info("synthetic-37")["circuit_hash"], info("synthetic-37-seed-1")["circuit_hash"]);
    assert_ne!(info("synthetic-37")["circuit_hash"], info("synthetic-37-seed-2")["circuit_hash"]);
    assert_ne!(info("rectilinear-a")["rectilinear_blocks"], 0);
    lab.run(&["info", "synthetic-0"]).is(2, "from 1 to 250000");
    lab.run(&["info", "synthetic-99999999999"]).is(2, "from 1 to 250000");
}

#[test]
fn a_name_that_is_unknown_or_ambiguous_gets_advice() {
    let lab = Lab::new(&[("n10.blocks", "a 1 1"), ("two.hardblocks", ""), ("two.softblocks", "")]);
    lab.run(&["info", "ami3"]).is(2, "did you mean `ami33`?");
    lab.run(&["info", "gsrc"]).is(2, "is a suite");
    lab.run(&["info", "n10"]).is(2, "write `./n10`");
    lab.run(&["info", "two"]).is(2, "could be two.hardblocks or two.softblocks");
    for spelling in ["./n10", "n10.", "n10.blocks"] {
        assert_eq!(lab.json(&["info", spelling])["name"], "n10");
    }
}

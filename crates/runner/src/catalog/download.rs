//! Downloading one file of the catalogue and verifying its checksum.
//!
//! A failure that may pass, such as a busy server or a dropped connection, is tried again a few
//! times. ureq reads the proxy variables, and the certificates are the system's.

use std::env;
use std::fmt::Display;
use std::io::{ErrorKind, Read};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use rustls::crypto::CryptoProvider;
use ureq::config::ConfigBuilder;
use ureq::http::{Response, Uri};
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::typestate::AgentScope;
use ureq::{Agent, Body, Proxy};

use super::entry::File;

/// How long each step before the content may take at first: finding the host, connecting, the
/// reply. It doubles after each timeout.
const PATIENCE: Duration = Duration::from_secs(4);
const MOST_TIMEOUTS: u32 = 3;
const MOST_TRIES: u32 = 5;
/// The wait before the second try. It doubles for each later one.
const PAUSE: Duration = Duration::from_millis(250);
/// The longest `Retry-After` that is worth waiting for.
const LONGEST_PAUSE: Duration = Duration::from_secs(60);
/// A transfer slower than this, in bytes a second, counts as stalled.
const SLOWEST: usize = 20_000;
/// The most that is taken of a file whose length the catalogue lacks.
const MOST_BYTES: usize = 32 << 20;
/// The variables that ureq takes a proxy from, in its order.
const PROXY_VARIABLES: [&str; 6] =
    ["ALL_PROXY", "all_proxy", "HTTPS_PROXY", "https_proxy", "HTTP_PROXY", "http_proxy"];

/// Made at the first download, so that a run with its data on disk never pays for it.
static AGENT: LazyLock<Agent> = LazyLock::new(|| {
    let found = rustls_native_certs::load_native_certs();
    found.errors.iter().for_each(|cause| tracing::warn!("{cause}"));
    let roots = found.certs.iter().map(|root| Certificate::from_der(root).to_owned());
    settings(roots.into()).build().into()
});

/// Why the server was given up. Asking again for each file would multiply the wait.
fn given_up() -> MutexGuard<'static, Option<String>> {
    static CAUSE: Mutex<Option<String>> = Mutex::new(None);
    CAUSE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Forgets that the server was given up, for a process that outlives one command.
pub(crate) fn try_the_server_again() {
    *given_up() = None;
}

/// Why one try failed.
#[derive(Debug, PartialEq)]
struct Failure {
    kind: Kind,
    cause: String,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Kind {
    /// The server lacks this file, or has another content for it.
    BadFile,
    /// The server cannot be reached or is not trusted.
    BadServer,
    /// The server took too long.
    Slow,
    /// The server was busy or the connection dropped. The server may have said how long to wait.
    Passing(Option<Duration>),
}

impl Kind {
    fn because(self, cause: impl Display) -> Failure {
        Failure { kind: self, cause: cause.to_string() }
    }
}

impl From<ureq::Error> for Failure {
    fn from(error: ureq::Error) -> Self {
        use ErrorKind::{BrokenPipe, ConnectionAborted, ConnectionReset, TimedOut, UnexpectedEof};
        let kind = match &error {
            ureq::Error::Timeout(_) => Kind::Slow,
            ureq::Error::Io(cause) => match cause.kind() {
                TimedOut => Kind::Slow,
                BrokenPipe | ConnectionAborted | ConnectionReset | UnexpectedEof => {
                    Kind::Passing(None)
                }
                _ => Kind::BadServer,
            },
            _ => Kind::BadServer,
        };
        if error.to_string().contains("certificate") {
            let advice = "the trusted certificates are the system's, or those in SSL_CERT_FILE";
            return kind.because(format!("{error}; {advice}"));
        }
        kind.because(error)
    }
}

fn provider() -> Arc<CryptoProvider> {
    #[allow(deprecated, reason = "it lacks post-quantum secrecy, and the files are public")]
    Arc::new(rustls::crypto::ring::default_provider())
}

fn settings(roots: RootCerts) -> ConfigBuilder<AgentScope> {
    let tls = TlsConfig::builder().unversioned_rustls_crypto_provider(provider()).root_certs(roots);
    Agent::config_builder()
        .tls_config(tls.build())
        .user_agent(concat!("floorlab/", env!("CARGO_PKG_VERSION")))
        .http_status_as_error(false)
}

/// The verified content of `file`, or the reason why there is none.
pub(super) fn get(suite: &str, file: &File) -> Result<Vec<u8>, String> {
    if env::var_os("FLOORLAB_OFFLINE").is_some_and(|value| !value.is_empty() && value != "0") {
        return Err("FLOORLAB_OFFLINE forbids downloading it".to_owned());
    }
    if let Some(cause) = given_up().clone() {
        return Err(cause);
    }
    let address = match env::var_os("FLOORLAB_MIRROR").filter(|mirror| !mirror.is_empty()) {
        Some(mirror) => {
            format!("{}/{suite}/{}", mirror.to_string_lossy().trim_end_matches('/'), file.name)
        }
        None => file.address.clone(),
    };
    let route = route(&address)?;
    tracing::info!("downloading {address}{route}");
    persist(&AGENT, &address, file, PATIENCE).map_err(|Failure { kind, cause }| {
        let cause = format!("downloading {address}{route} failed: {cause}");
        if kind == Kind::BadFile { cause } else { given_up().get_or_insert(cause).clone() }
    })
}

/// The words that name the proxy for `address`, if it has one. They leave out any password.
fn route(address: &str) -> Result<String, String> {
    let set = |name| Some((name, env::var(name).ok().filter(|value| !value.is_empty())?));
    let Some((name, value)) = PROXY_VARIABLES.into_iter().find_map(set) else {
        return Ok(String::new());
    };
    // ureq would pass over a value that it cannot read, and so bypass the proxy in silence.
    let proxy = Proxy::new(&value).ok().and(Proxy::try_from_env());
    let proxy =
        proxy.ok_or_else(|| format!("{name} is not an address such as http://host:3128"))?;
    Ok(match address.parse::<Uri>() {
        Ok(address) if proxy.is_no_proxy(&address) => String::new(),
        _ => format!(" through the proxy {}:{} of {name}", proxy.host(), proxy.port()),
    })
}

/// Tries until the file has come, the failure is a lasting one, or the tries are used up.
fn persist(
    agent: &Agent,
    address: &str,
    file: &File,
    patience: Duration,
) -> Result<Vec<u8>, Failure> {
    let (mut tries, mut timeouts) = (0, 0);
    loop {
        let failure = match transfer(agent, address, file, patience * (1 << timeouts)) {
            Ok(content) => return Ok(content),
            Err(failure) => failure,
        };
        let pause = match failure.kind {
            Kind::BadFile | Kind::BadServer => return Err(failure),
            Kind::Slow => Duration::ZERO,
            Kind::Passing(asked) => asked.unwrap_or(PAUSE * (1 << tries)),
        };
        tries += 1;
        timeouts += u32::from(failure.kind == Kind::Slow);
        let Failure { kind, cause } = failure;
        if pause > LONGEST_PAUSE {
            return Err(kind.because(format!("{cause}, and asks for a wait of {pause:?}")));
        }
        if tries == MOST_TRIES || timeouts == MOST_TIMEOUTS {
            return Err(kind.because(format!("{cause} (tried {tries} times)")));
        }
        tracing::info!("{cause}; trying again");
        std::thread::sleep(pause);
    }
}

fn transfer(
    agent: &Agent,
    address: &str,
    file: &File,
    patience: Duration,
) -> Result<Vec<u8>, Failure> {
    let most = file.bytes.unwrap_or(MOST_BYTES);
    let for_content = patience.mul_f64(1.0 + (most / SLOWEST) as f64 / PATIENCE.as_secs_f64());
    let request = (agent.get(address).config())
        .timeout_resolve(Some(patience))
        .timeout_connect(Some(patience))
        .timeout_send_request(Some(patience))
        .timeout_recv_response(Some(patience))
        .timeout_recv_body(Some(for_content));
    let response = request.build().call()?;
    if !response.status().is_success() {
        return Err(refusal(&response));
    }
    let mut content = Vec::new();
    let mut body = response.into_body().into_reader().take(most as u64 + 1);
    let ended = body.read_to_end(&mut content).map_err(ureq::Error::from);
    if file.bytes.map_or(ended.is_err(), |bytes| content.len() < bytes) {
        let of = file.bytes.map(|bytes| format!(" of {bytes}")).unwrap_or_default();
        let cause = format!("it is truncated at {}{of} bytes", content.len());
        return Err(match ended {
            Err(ureq::Error::Timeout(_)) => Kind::Slow.because(format!("{cause} by a timeout")),
            _ => Kind::Passing(None).because(cause),
        });
    }
    if !file.is(&content) {
        return Err(Kind::BadFile.because(format!("its checksum is not {}", file.checksum)));
    }
    Ok(content)
}

fn refusal(response: &Response<Body>) -> Failure {
    let seconds = || response.headers().get("retry-after")?.to_str().ok()?.parse().ok();
    let kind = match response.status().as_u16() {
        408 | 429 | 500 | 502..=504 => Kind::Passing(seconds().map(Duration::from_secs)),
        _ => Kind::BadFile,
    };
    kind.because(format!("the server answers {}", response.status()))
}

#[cfg(test)]
mod tests {
    use std::io::Write;
    use std::net::TcpListener;

    use super::*;

    fn abc() -> File {
        let checksum = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
        File { name: "abc".to_owned(), bytes: Some(3), checksum, address: String::new() }
    }

    /// Downloads from a server that sends each connection its reply and then falls silent.
    fn download(
        file: &File,
        replies: &'static [&str],
        patience: Duration,
    ) -> Result<Vec<u8>, Failure> {
        let server = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = format!("http://{}/abc", server.local_addr().unwrap());
        std::thread::spawn(move || {
            for (reply, mut socket) in replies.iter().zip(server.incoming().flatten()) {
                assert!(socket.read(&mut [0; 4096]).unwrap() > 0);
                socket.write_all(reply.as_bytes()).unwrap();
                std::thread::spawn(move || socket.read_to_end(&mut Vec::new()));
            }
        });
        let agent = settings(RootCerts::new_with_certs(&[])).proxy(None).build().into();
        persist(&agent, &address, file, patience)
    }

    #[test]
    fn a_slow_reply_and_a_stalled_transfer_are_tried_again() {
        const REPLIES: [&str; 3] = [
            "",
            "HTTP/1.1 200 OK\r\nContent-Length: 3\r\n\r\na",
            "HTTP/1.1 200 OK\r\nContent-Length: 3\r\n\r\nabc",
        ];
        assert_eq!(download(&abc(), &REPLIES, Duration::from_millis(500)), Ok(b"abc".to_vec()));
    }

    #[test]
    fn a_file_without_a_length_is_known_by_its_id_in_git() {
        const REPLIES: [&str; 1] = ["HTTP/1.1 200 OK\r\nContent-Length: 3\r\n\r\nabc"];
        let file =
            File { bytes: None, checksum: "f2ba8f84ab5c1bce84a7b441cb1959cfc7093b7f", ..abc() };
        assert_eq!(download(&file, &REPLIES, PATIENCE), Ok(b"abc".to_vec()));
        assert!(!file.is(b"abd"));
    }

    #[test]
    fn a_server_that_never_answers_is_given_up() {
        let Failure { cause, .. } =
            download(&abc(), &[""; 9], Duration::from_millis(100)).unwrap_err();
        assert!(cause.contains("timeout") && cause.ends_with("(tried 3 times)"), "{cause}");
    }
}

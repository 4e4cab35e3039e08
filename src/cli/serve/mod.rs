//! `derive serve`: the live page, on this machine alone.

mod desk;
mod once;
mod setup;
mod workers;

use std::io::{IsTerminal, Read, stdout};
use std::net::{Ipv4Addr, TcpListener};
use std::sync::{Mutex, MutexGuard};

use desk::Desk;
use once::Job;
pub use once::once;
use oxhttp::Server;
use oxhttp::model::{Body, Request, Response, StatusCode};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use workers::Workers;

use super::arguments::Serve;
use super::output::print;
use super::{Status, locked};
use crate::limits::MAX_SOURCE_BYTES;
use crate::render::Templates;
use crate::serve::{self, CONTENT_POLICY, Order, View, is_from_the_page};

const JSON: &str = "application/json";

struct Site {
    port: u16,
    setup: Value,
    desk: Mutex<Desk>,
    workers: Workers,
}

/// A status, and why the request gets it.
type Refused = (StatusCode, String);

pub fn serve(arguments: &Serve) -> Status {
    let desk = Desk::new(arguments)?;
    let wanted = arguments.port.unwrap_or(0);
    let taken = |error: std::io::Error| {
        format!("port {wanted} cannot be used: {}; try another with `--port`", error.kind())
    };
    let address =
        TcpListener::bind((Ipv4Addr::LOCALHOST, wanted)).and_then(|own| own.local_addr()).map_err(taken)?;
    let site = Site {
        port: address.port(),
        setup: setup::setup(arguments, &desk),
        desk: Mutex::new(desk),
        workers: Workers::default(),
    };
    let server = Server::new(move |request| site.respond(request)).bind(address).spawn().map_err(taken)?;
    print(format!("http://{address}/\n"))?;
    if !arguments.no_open && stdout().is_terminal() {
        // Without a browser, the address is there to be copied.
        let _ = open::that_detached(format!("http://{address}/"));
    }
    server.join().map(|()| 0).map_err(|error| error.to_string())
}

impl Site {
    fn respond(&self, request: &mut Request<Body>) -> Response<Body> {
        let (status, (kind, body)) = match self.answer(request) {
            Ok(answer) => (StatusCode::OK, answer),
            Err((status, cause)) => (status, ("text/plain; charset=utf-8", cause.into())),
        };
        let response = Response::builder()
            .status(status)
            .header("content-type", kind)
            .header("content-security-policy", CONTENT_POLICY);
        let response =
            response.header("x-content-type-options", "nosniff").header("cache-control", "no-store");
        response.body(Body::from(body)).expect("these headers are valid")
    }

    fn answer(&self, request: &mut Request<Body>) -> Result<(&'static str, Vec<u8>), Refused> {
        if !is_from_the_page(self.port, |name| request.headers().get(name).map(|own| own.as_bytes())) {
            return Err((
                StatusCode::FORBIDDEN,
                format!("only the page at http://127.0.0.1:{}/ is served", self.port),
            ));
        }
        let unfit = |cause| (StatusCode::UNPROCESSABLE_ENTITY, cause);
        let answer = match (request.method().as_str(), request.uri().path()) {
            ("GET", "/") => {
                let setup = json!({ "fixed": self.setup, "disk": self.desk().news() });
                return Ok((
                    "text/html; charset=utf-8",
                    serve::page(&setup, &Templates::default()).map_err(unfit)?.into(),
                ));
            }
            ("GET", "/files") => self.desk().news(),
            ("POST", "/save") => {
                let save = body(request)?;
                self.desk().save(&save).map_err(|cause| (StatusCode::CONFLICT, cause))?;
                self.desk().news()
            }
            ("POST", "/view") => {
                let job = self.job(body(request)?, false);
                return Ok((
                    JSON,
                    self.workers
                        .run(&job)
                        .unwrap_or_else(|cause| json!(View::refused(cause)).to_string().into()),
                ));
            }
            ("POST", "/export") => {
                let job = self.job(body(request)?, true);
                return Ok(("application/octet-stream", self.workers.run(&job).map_err(unfit)?));
            }
            _ => return Err((StatusCode::NOT_FOUND, "there is nothing here".to_owned())),
        };
        Ok((JSON, answer.to_string().into()))
    }

    fn desk(&self) -> MutexGuard<'_, Desk> {
        locked(&self.desk)
    }

    fn job(&self, order: Order, exports: bool) -> Job {
        let desk = self.desk();
        Job { files: desk.files_for(&order), fixed_words: desk.fixed_words.clone(), order, exports }
    }
}

/// A form on another site cannot send JSON as such.
fn body<T: DeserializeOwned>(request: &mut Request<Body>) -> Result<T, Refused> {
    if !request.headers().get("content-type").is_some_and(|own| own.as_bytes().starts_with(JSON.as_bytes())) {
        return Err((StatusCode::UNSUPPORTED_MEDIA_TYPE, "JSON is expected".to_owned()));
    }
    let bytes = std::io::BufReader::new(request.body_mut().take(4 * MAX_SOURCE_BYTES as u64));
    serde_json::from_reader(bytes).map_err(|error| (StatusCode::BAD_REQUEST, error.to_string()))
}

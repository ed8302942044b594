//! Requests and replies in HTTP/1.1.

use percent_encoding::percent_decode_str;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::TcpStream;

/// A request as it arrived.
#[derive(Clone, Debug)]
pub struct Request {
    /// How many came before it.
    pub number: usize,
    /// Such as `GET`.
    pub method: String,
    /// The path and the query, not decoded.
    pub target: String,
    headers: Vec<(String, String)>,
}

impl Request {
    /// `None` once the client has closed the connection. Any body is skipped.
    pub(crate) fn read(reader: &mut impl BufRead) -> io::Result<Option<Self>> {
        let lines = reader.lines().take_while(|line| !line.as_ref().is_ok_and(String::is_empty));
        let lines = lines.collect::<io::Result<Vec<_>>>()?;
        let Some((first, rest)) = lines.split_first() else { return Ok(None) };
        let mut words = first.split(' ').map(str::to_owned);
        let (method, target) = (words.next().unwrap_or_default(), words.next().unwrap_or_default());
        let headers = rest.iter().filter_map(|line| line.split_once(':'));
        let headers =
            headers.map(|(name, value)| (name.to_lowercase(), value.trim().into())).collect();
        let request = Self { number: 0, method, target, headers };
        let length = request.header("content-length").and_then(|length| length.parse().ok());
        io::copy(&mut reader.take(length.unwrap_or(0)), &mut io::sink())?;
        Ok(Some(request))
    }

    /// The header of this lower-case name.
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.iter().find(|(other, _)| other == name).map(|(_, value)| value.as_str())
    }

    /// The decoded path, without its first slash.
    pub fn path(&self) -> String {
        decode(self.target.split('?').next().unwrap_or_default().trim_start_matches('/'))
    }

    /// The decoded value of a parameter of the query.
    pub fn parameter(&self, name: &str) -> Option<String> {
        let mut pairs = self.target.split_once('?')?.1.split('&').filter_map(|p| p.split_once('='));
        pairs.find(|(other, _)| *other == name).map(|(_, value)| decode(&value.replace('+', " ")))
    }

    /// The first and the last byte asked for.
    pub fn range(&self) -> Option<(u64, u64)> {
        let (first, last) = self.header("range")?.strip_prefix("bytes=")?.split_once('-')?;
        Some((first.parse().ok()?, last.parse().unwrap_or(u64::MAX)))
    }
}

/// Asks for an object, discards it, and returns its length.
pub(crate) fn get(stream: &mut BufReader<TcpStream>, path: &str) -> io::Result<u64> {
    stream.get_mut().write_all(format!("GET /{path} HTTP/1.1\r\n\r\n").as_bytes())?;
    // A reply has the shape of a request, with its status in place of the target.
    let reply = Request::read(stream)?.filter(|reply| reply.target == "200");
    let length = reply.and_then(|reply| reply.header("content-length")?.parse().ok());
    length.ok_or_else(|| io::Error::other(format!("{path} was not sent")))
}

/// The status line and the headers, each of which is `Name: value`.
pub(crate) fn head(status: u16, headers: &[String], length: u64) -> Vec<u8> {
    let headers: String = headers.iter().map(|header| format!("{header}\r\n")).collect();
    format!("HTTP/1.1 {status} Status\r\n{headers}Content-Length: {length}\r\n\r\n").into_bytes()
}

fn decode(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

//! Objects in S3, Google Cloud Storage and Azure, and on web servers.
//!
//! `object_store` signs the requests and parses the listings. It sends them through our
//! [`transport`], which turns every bad reply into a [`failure::Failure`] that holds no URL, and its
//! own retries are off: [`session`] retries, so that one policy covers listings and cut bodies too.

mod address;
mod bucket;
mod failure;
mod find;
mod object;
mod providers;
mod session;
mod settings;
mod transport;
mod unranged;
mod version;

pub(crate) use find::Finder;

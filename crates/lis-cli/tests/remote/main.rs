//! The command on URLs. Every server is one that these tests start on the loopback interface.

#![cfg(feature = "remote")]

mod faults;
mod harness;
mod moto;
mod secrets;

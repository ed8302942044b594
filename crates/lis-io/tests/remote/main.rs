//! Reading from stores and web servers, all of which these tests start on the loopback interface.

mod credentials;
mod faults;
mod harness;
mod reads;
mod urls;

//! IP addresses as traceroute tools print them.

use std::net::IpAddr;

/// Parses an address. An IPv4-mapped IPv6 address becomes IPv4.
pub fn address(text: &str) -> Option<IpAddr> {
    // A link-local address may name its interface.
    let text = text.split_once('%').map_or(text, |(address, _)| address);
    text.parse::<IpAddr>().ok().map(|address| address.to_canonical())
}

//! The English names of the commonest time zones.

use crate::library::time::zone::Zone;

/// Each row gives a region, its offset in minutes, and the abbreviation and the name for it.
const NAMES: &[(&str, i32, &str, &str)] = &[
    ("UTC", 0, "UTC", "Coordinated Universal Time"),
    ("GMT", 0, "GMT", "Greenwich Mean Time"),
    ("Europe/London", 60, "BST", "British Summer Time"),
    ("Europe/Lisbon", 0, "WET", "Western European Standard Time"),
    ("Europe/Lisbon", 60, "WEST", "Western European Summer Time"),
    ("Europe/Paris", 60, "CET", "Central European Standard Time"),
    ("Europe/Paris", 120, "CEST", "Central European Summer Time"),
    ("Europe/Bucharest", 120, "EET", "Eastern European Standard Time"),
    ("Europe/Bucharest", 180, "EEST", "Eastern European Summer Time"),
    ("Europe/Moscow", 180, "MSK", "Moscow Standard Time"),
    ("America/New_York", -300, "EST", "Eastern Standard Time"),
    ("America/New_York", -240, "EDT", "Eastern Daylight Time"),
    ("America/Chicago", -360, "CST", "Central Standard Time"),
    ("America/Chicago", -300, "CDT", "Central Daylight Time"),
    ("America/Denver", -420, "MST", "Mountain Standard Time"),
    ("America/Denver", -360, "MDT", "Mountain Daylight Time"),
    ("America/Los_Angeles", -480, "PST", "Pacific Standard Time"),
    ("America/Los_Angeles", -420, "PDT", "Pacific Daylight Time"),
    ("America/Sao_Paulo", -180, "BRT", "Brasilia Standard Time"),
    ("Asia/Dubai", 240, "GST", "Gulf Standard Time"),
    ("Asia/Kolkata", 330, "IST", "India Standard Time"),
    ("Asia/Shanghai", 480, "CST", "China Standard Time"),
    ("Asia/Singapore", 480, "SGT", "Singapore Standard Time"),
    ("Asia/Hong_Kong", 480, "HKT", "Hong Kong Standard Time"),
    ("Asia/Tokyo", 540, "JST", "Japan Standard Time"),
    ("Asia/Seoul", 540, "KST", "Korean Standard Time"),
    ("Australia/Sydney", 600, "AEST", "Australian Eastern Standard Time"),
    ("Australia/Sydney", 660, "AEDT", "Australian Eastern Daylight Time"),
    ("Pacific/Auckland", 720, "NZST", "New Zealand Standard Time"),
    ("Pacific/Auckland", 780, "NZDT", "New Zealand Daylight Time"),
];

/// A zone that has no name here gives the abbreviation from the database, or its id.
pub fn name(zone: &Zone, epoch_nanos: i128, is_full: bool) -> String {
    let (id, own, seconds) = (zone.to_string(), zone.abbreviation(epoch_nanos), zone.offset_at(epoch_nanos).seconds());
    let known =
        NAMES.iter().find(|(region, minutes, short, _)| minutes * 60 == seconds && (*short == own || *region == id));
    known.map_or(own, |(_, _, short, full)| (if is_full { full } else { short }).to_string())
}

/// The region whose abbreviation or full name starts a text, and the length of that.
pub fn read(text: &str, is_full: bool) -> Option<(&'static str, usize)> {
    let names = NAMES.iter().map(|&(region, _, short, full)| (region, if is_full { full } else { short }));
    names.filter(|(_, name)| text.starts_with(name)).map(|(region, name)| (region, name.len())).next()
}

//! The Gregorian calendar.

pub(super) const DAY: i64 = 24 * 3600;

/// A `struct tm`, whose fields may be out of range.
pub(super) struct Date {
    pub second: i64,
    pub minute: i64,
    pub hour: i64,
    pub day: i64,
    /// From 0, as are the days of the week and of the year.
    pub month: i64,
    pub year: i64,
    pub weekday: i64,
    pub day_of_year: i64,
    pub is_summer: i64,
    pub offset: i64,
    pub zone: Vec<u8>,
}

impl Date {
    pub fn from_fields(fields: [i64; 9], offset: i64, zone: Vec<u8>) -> Date {
        let [
            second,
            minute,
            hour,
            day,
            month,
            year,
            weekday,
            day_of_year,
            is_summer,
        ] = fields;
        let year = year + 1900;
        Date {
            second,
            minute,
            hour,
            day,
            month,
            year,
            weekday,
            day_of_year,
            is_summer,
            offset,
            zone,
        }
    }

    pub fn fields(&self) -> [i64; 9] {
        let Date {
            second,
            minute,
            hour,
            day,
            month,
            ..
        } = *self;
        [
            second,
            minute,
            hour,
            day,
            month,
            self.year - 1900,
            self.weekday,
            self.day_of_year,
            self.is_summer,
        ]
    }

    /// `None` if the year does not fit in its field.
    pub fn at(moment: i64, offset: i64) -> Option<Date> {
        let local = moment.checked_add(offset)?;
        let (days, time) = (local.div_euclid(DAY), local.rem_euclid(DAY));
        // 400 years have this many days, so the guess is wrong by a year at most.
        let guess = 1970 + (days * 400).div_euclid(146_097);
        let year = (guess - 1..=guess + 1).rfind(|&year| days_before(year, 0) <= days)?;
        let month = (0..12).rfind(|&month| days_before(year, month) <= days)?;
        let (day, day_of_year) = (
            days - days_before(year, month) + 1,
            days - days_before(year, 0),
        );
        let (year, weekday) = (
            i32::try_from(year - 1900).ok()?.into(),
            (days + 4).rem_euclid(7),
        );
        let fields = [
            time % 60,
            time / 60 % 60,
            time / 3600,
            day,
            month,
            year,
            weekday,
            day_of_year,
            0,
        ];
        Some(Date::from_fields(fields, offset, Vec::new()))
    }

    /// The seconds since 1970 began, as if the date were in UTC.
    pub fn local_seconds(&self) -> i64 {
        let days = days_before(self.year, self.month) + self.day - 1;
        days * DAY + self.hour * 3600 + self.minute * 60 + self.second
    }

    /// The year and the week in ISO 8601, where a week belongs to the year of its Thursday.
    pub fn iso_week(&self) -> (i64, i64) {
        let thursday = days_before(self.year, 0) + self.day_of_year + 3 - (self.weekday + 6) % 7;
        let years = self.year - 1..=self.year + 1;
        let year = years
            .rev()
            .find(|&year| days_before(year, 0) <= thursday)
            .unwrap_or(self.year);
        (year, (thursday - days_before(year, 0)) / 7 + 1)
    }
}

/// From the start of 1970 to that of a month. Counted from March, a year ends with its leap day.
fn days_before(year: i64, month: i64) -> i64 {
    let months = 12 * year + month - 2;
    let (year, month) = (months.div_euclid(12), months.rem_euclid(12));
    let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    365 * year + leap_days + (153 * month + 2) / 5 - 719_468
}

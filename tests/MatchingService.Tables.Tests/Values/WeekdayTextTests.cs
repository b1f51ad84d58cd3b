using MatchingService.Tables.Values;

namespace MatchingService.Tables.Tests.Values;

public class WeekdayTextTests
{
    [Theory]
    [InlineData("Mon-Fri", "12345")]
    [InlineData("Mo-Fr 08:00-16:00; Sa 09:00-12:00", "123456")]
    [InlineData("weekdays", "12345")]
    [InlineData("Weekends only", "67")]
    [InlineData("Daily", "1234567")]
    [InlineData("24/7", "1234567")]
    [InlineData("24x7", "1234567")]
    [InlineData("mon;wed;sat", "136")]
    [InlineData("Tues., Thurs. & Sat.", "246")]
    [InlineData("['mon', 'tue']", "12")]
    [InlineData("Mon Wed Fri", "135")]
    [InlineData("M/W/F", "135")]
    [InlineData("M-F 9-5", "12345")]
    [InlineData("Monday to Saturday, 9 a.m. to 4:30 p.m.", "123456")]
    [InlineData("Sat–Thu", "123467")]
    [InlineData("Su off", "123456")]
    [InlineData("Mo-Su 08:00-20:00; We off", "124567")]
    [InlineData("Mo-Fr 08:00-12:00,13:00-17:00; Sa,Su off; PH off", "12345")]
    [InlineData("08:00-16:00; Su off", "123456")]
    [InlineData("every day except Sunday", "123456")]
    [InlineData("Daily except Sun 9-5", "123456")]
    [InlineData("Mon-Sat (closed Wed)", "12456")]
    [InlineData("Closed on Sundays and holidays", "123456")]
    [InlineData("Mon-Fri 9-5, Sat closed", "12345")]
    [InlineData("9am-5pm Mon-Fri", "12345")]
    [InlineData("Mon: 9:00-17:00\nTue: closed\nWed - 10:00-14:00", "13")]
    [InlineData("24/7; Su off", "123456")]
    [InlineData("closed", "")]
    public void The_usual_spellings_are_read(string text, string isoDays) =>
        Assert.Equal(isoDays, string.Concat(WeekdayText.Parse(text).Days.Select(day => (int)day)));

    [Theory]
    [InlineData("Funday")]
    [InlineData("Mon-Fry")]
    [InlineData("1-5")]
    [InlineData("1,2,3")]
    [InlineData("T")]
    [InlineData("S-S")]
    [InlineData("Mon-Wed-Fri")]
    [InlineData("Mon-Fri, Sun closed")]
    [InlineData("Sat closed Sun 10-12")]
    [InlineData("closed Sun, Sat 9-12")]
    [InlineData("We 12:00-13:00 off")]
    [InlineData("Sa[1] 09:00-12:00")]
    [InlineData("Sa[1-2]")]
    [InlineData("2nd Saturday")]
    [InlineData("Apr-Oct Mo-Fr")]
    [InlineData("by appointment")]
    [InlineData("Mo-Do")]
    [InlineData("24/7 Mon-Sat")]
    [InlineData("Mo-Fr 08:00-12:00; 14:00-16:00")]
    [InlineData("Mon-Fri except")]
    [InlineData("not open")]
    public void What_cannot_be_read_surely_is_not_read(string text) => Assert.Null(WeekdayText.Parse(text));

    [Fact]
    public void Hours_alone_name_no_days() => Assert.Null(WeekdayText.Parse("09:00-17:00").Days);
}

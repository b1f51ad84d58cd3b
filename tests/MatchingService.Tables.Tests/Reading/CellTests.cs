using System.Globalization;
using MatchingService.Core;
using MatchingService.Core.Graphs;
using static MatchingService.Tables.Tests.Files;

namespace MatchingService.Tables.Tests.Reading;

public class CellTests
{
    [Theory]
    [InlineData(1234.5, "1234.5", "1234,5", "1,234.5", "1.234,5", "1 234,5", "1'234.5", "1.2345E+03", "+1234.50")]
    [InlineData(123456, "1,23,456", "123 456")]
    [InlineData(0.071, "7.1%", "7,1 %", ".071", "0,071")]
    [InlineData(-5, "\u22125", "-5.")]
    public void Numbers_are_read_in_their_usual_spellings(double expected, params string[] cells) =>
        Assert.All(cells, cell => Assert.Equal(expected, Cells((table, at) => table.Number(at), [cell]).Single()));

    [Theory]
    [InlineData("1.234", "0.5", 1.234)]
    [InlineData("1.234", "0,5", 1234)]
    [InlineData("1,234", "0.5", 1234)]
    [InlineData("1,234", "0,5", 1.234)]
    [InlineData("1.234", "7", 1.234)]
    public void A_later_cell_settles_an_ambiguous_number(string first, string later, double expected) =>
        Assert.Equal(expected, Cells((table, at) => table.Number(at), [first, later])[0]);

    [Fact]
    public void An_ambiguous_number_needs_the_decimal_mark()
    {
        Assert.Contains(
            "decimalMark",
            Assert.Throws<BadInputException>(() => Cells((table, at) => table.Number(at), ["1,234"])).Message
        );
        Assert.Equal(
            1234,
            Cells((table, at) => table.Number(at), ["1,234"], new() { DecimalMark = DecimalMark.Point }).Single()
        );
    }

    [Theory]
    [InlineData("91", "outside the range -90 to 90")]
    [InlineData("12.5 E", "not a number")]
    [InlineData("1,2,3", "not a number")]
    [InlineData("Infinity", "not a number")]
    [InlineData("1e999", "not a number")]
    [InlineData("#REF!", "not a number")]
    public void A_bad_cell_is_named_with_its_row_and_column(string cell, string cause) =>
        Assert.Equal(
            $"Row 2, column 'value': '{cell}' is {cause}.",
            Assert.Throws<BadInputException>(() => Cells((table, at) => table.Latitude(at), [cell])).Message
        );

    [Fact]
    public void Marks_for_nothing_are_missing_but_NA_may_be_an_id()
    {
        Assert.All(Cells((table, at) => table.Number(at), ["", "#N/A", "n/a", "NA", "NULL", "NaN", "-"]), value =>
            Assert.Null(value)
        );
        Assert.Equal([null, null, "NA"], Cells((table, at) => table.Text(at), ["#N/A", "N/A", "NA"]));
    }

    [Fact]
    public void Yes_and_no_are_read_in_their_usual_spellings() =>
        Assert.Equal(
            [true, true, true, true, false, false, false, false],
            Cells((table, at) => table.Boolean(at), ["yes", "1", "TRUE", "Y", "No", "0", "false", "FALSCH"])
        );

    [Theory]
    [InlineData(
        "2026-03-04",
        "2026/3/4",
        "2026.03.04",
        "20260304",
        "2026年3月4日",
        "46085",
        "2026-03-04T00:00:00",
        "2026-03-04 23:10:00+05:30"
    )]
    [InlineData(
        "4 March 2026",
        "04-Mar-26",
        "March 4th, 2026",
        "Wed, 4 Mar 2026",
        "04MAR2026",
        "Wednesday, March 4, 2026 3:15 PM"
    )]
    public void Dates_are_read_in_their_usual_spellings(params string[] cells) =>
        Assert.All(Cells((table, at) => table.Date(at), cells), date => Assert.Equal(new DateOnly(2026, 3, 4), date));

    [Theory]
    [InlineData("13/04/2026", null, "2026-04-03")]
    [InlineData("4/13/26", null, "2026-03-04")]
    [InlineData("2026-01-01", "Dmy", "2026-04-03")]
    [InlineData("2026-01-01", "Mdy", "2026-03-04")]
    public void The_column_or_the_date_order_settles_day_and_month(string later, string? order, string expected) =>
        Assert.Equal(
            DateOnly.Parse(expected, CultureInfo.InvariantCulture),
            Cells(
                (table, at) => table.Date(at),
                ["03/04/2026", later],
                new() { DateOrder = order is null ? null : Enum.Parse<DateOrder>(order) }
            )[0]
        );

    [Theory]
    [InlineData("dateOrder", "03/04/2026", "05/05/2026")]
    [InlineData("both kinds", "03/04/2026", "13/04/2026", "04/13/2026")]
    [InlineData("not a date", "2026-02-30")]
    [InlineData("not a date", "March 2026")]
    [InlineData("not a date", "2026")]
    public void A_date_is_never_guessed(string cause, params string[] cells) =>
        Assert.Contains(
            cause,
            Assert.Throws<BadInputException>(() => Cells((table, at) => table.Date(at), cells)).Message
        );

    [Theory]
    [InlineData("2026-03-04T15:30:00Z", 0)]
    [InlineData("2026-03-04T15:30:00.000+05:30", 330)]
    [InlineData("2026-03-04 15:30:00-08", -480)]
    [InlineData("Wed, 04 Mar 2026 15:30:00 GMT", 0)]
    [InlineData("1772638200", 0)]
    [InlineData("4 Mar 2026 3:30 pm", null)]
    public void A_time_keeps_its_offset_or_its_lack_of_one(string cell, int? offsetMinutes)
    {
        var time = Cells((table, at) => table.Time(at), [cell]).Single().Value;

        Assert.Equal(
            (new DateTime(2026, 3, 4, 15, 30, 0), offsetMinutes),
            (time.Clock, (int?)time.Offset?.TotalMinutes)
        );
    }

    [Theory]
    [InlineData("O+", "O+ve", "O POS", "O_Positive", "0 Rh+", "O RhD positive", "o-positive", "0(I) Rh(+)", "O +ve")]
    [InlineData("O-", "O\u2212", "O -ve", "O Rh(D) neg", "O\u2013")]
    [InlineData("A+", "A(II) Rh+", "A1+", "A2 positive", "Type A+")]
    [InlineData("B-", "B(III) Rh-", "b negative")]
    [InlineData("AB+", "A1B+ve", "AB(IV)+")]
    [InlineData("Oh+", "Oh+ve", "Bombay +", "Bombay (Oh) positive")]
    [InlineData("Oh-", "hh neg")]
    [InlineData("Oh", "Bombay", "Bombay Blood Group")]
    public void Blood_groups_are_read_in_their_usual_spellings(string expected, params string[] spellings) =>
        Assert.All(spellings.Append(expected), text =>
            Assert.Equal(expected, BloodGroupText.Format(BloodGroupText.Parse(text).Value))
        );

    [Theory]
    [InlineData("", "O", "A", "C+", "A(III)+", "O+-", "+", "O+ A+", "BA+")]
    public void Other_text_is_no_blood_group(params string[] texts) =>
        Assert.All(texts, text => Assert.Null(BloodGroupText.Parse(text)));

    [Fact]
    public void A_list_of_blood_groups_may_have_any_usual_separator() =>
        Assert.All(
            Cells(
                (table, at) => table.BloodGroups(at),
                ["O+;AB-", "O pos, AB neg", "O+ AB-", "O+/AB-", "['O+', 'AB-']"]
            ),
            groups => Assert.Equal([BloodGroup.OPositive, BloodGroup.ABNegative], groups)
        );
}

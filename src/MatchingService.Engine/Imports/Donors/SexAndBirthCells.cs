using MatchingService.Core;
using MatchingService.Storage.Records;
using MatchingService.Tables;
using MatchingService.Tables.Reading;
using MatchingService.Tables.Values;

namespace MatchingService.Engine.Imports.Donors;

/// <summary>What the donation rules need to know of a donor. No message quotes a date of birth.</summary>
internal sealed class SexAndBirthCells
{
    /// <summary>Registers write 1900-01-01, or a day near it, for an unknown date.</summary>
    private const int PlaceholderYear = 1900;

    private const string YearOfRow = "coalesce(extract(year FROM s.birth_date)::int, s.birth_year)";

    private static readonly Column SexColumn = new(
        "sex",
        "gender",
        "donor sex",
        "donor gender",
        "sex at birth",
        "birth sex",
        "m/f",
        "sexo",
        "sexe",
        "geschlecht"
    );
    private static readonly Column Year = new("birthYear", "year of birth", "yob", "year born");

    private readonly Table table;
    private readonly RegionalDates.DateField born;
    private readonly DateOnly today;
    private readonly int yearAt;
    private readonly int dateAt;
    private readonly bool anyAgeLimit;
    private DateOnly? date;

    private SexAndBirthCells(Staging staging)
    {
        table = staging.Table;
        born = new(staging.Dates, "birth_date");
        today = staging.Dates.EarliestToday.AddDays(1);
        yearAt = table.Header.Find(Year);
        dateAt = table.Header.Find(Column.DateOfBirth);
        anyAgeLimit = staging.Regions.Any(region => region.MinAge > 0 || region.MaxAge is not null);
    }

    public static Column[] Columns => [SexColumn, Year, Column.DateOfBirth];

    public static MergedColumn[] Merged =>
        [
            MergedColumn.Kept("sex"),
            new("birth_year", WhenStored: $"coalesce({YearOfRow}, t.birth_year)", WhenNew: YearOfRow),
            new(
                "birth_date",
                WhenStored: "coalesce(s.birth_date, CASE WHEN s.birth_year <> t.birth_year THEN NULL ELSE t.birth_date END)",
                WhenNew: "s.birth_date"
            ),
        ];

    public static void AddTo(Staging staging)
    {
        var cells = new SexAndBirthCells(staging);
        var hasBirths = cells.yearAt >= 0 || cells.dateAt >= 0;
        staging.Add(StagedColumn.Text("sex"), SexColumn, at => cells.ReadSex(at)?.ToText());
        staging.Dates.Add(cells.born, cells.ReadDate, hasBirths);
        staging.Add(new StagedColumn("birth_year", "integer"), cells.ReadYearOfRow, hasBirths);
        if (hasBirths)
        {
            // In a row whose cells are out of place, another column's message would quote the date.
            staging.Findings.Censor = message => BirthYearText.Conceal(message, cells.today.Year);
        }
    }

    // An unknown sex takes the strictest rule, so no value is a reason to lose the row. Codes differ among registers.
    private Sex? ReadSex(int at)
    {
        if (table.IsMissing(at))
        {
            return null;
        }

        Sex? sex = Column.KeyOf(table.Raw(at)) switch
        {
            "f"
            or "female"
            or "fem"
            or "w"
            or "woman"
            or "women"
            or "weiblich"
            or "femme"
            or "féminin"
            or "femenino"
            or "feminino"
            or "mujer" => Sex.Female,
            "m" or "male" or "man" or "men" or "männlich" or "homme" or "masculin" or "masculino" or "hombre" =>
                Sex.Male,
            _ => null,
        };
        if (sex is null)
        {
            table.WarnOnce(
                at,
                "Some values are neither female nor male, and are not stored. An unknown sex takes the strictest rule."
            );
        }

        return sex;
    }

    private DateOnly? ReadDate()
    {
        var at = table.IsMissing(dateAt) ? yearAt : dateAt;
        var written = table.IsMissing(at) ? null : table.BirthDate(at, today.Year);
        date = written?.Clock.Year > PlaceholderYear ? born.DateOf(written) : null;
        return date = date > today ? table.Refuse<DateOnly?>(at, "The date of birth is in the future.") : date;
    }

    private int? ReadYearOfRow()
    {
        if (date is not { Year: var ofDate })
        {
            return ReadYear(yearAt) ?? ReadYear(dateAt);
        }

        return !table.IsMissing(dateAt) && ReadYear(yearAt) is { } year && year != ofDate
            ? table.Refuse<int?>(yearAt, "The year is not that of the row's date of birth.")
            : ofDate;
    }

    private int? ReadYear(int at)
    {
        if (table.IsMissing(at) || !table.Raw(at).ContainsAnyExcept("0-/."))
        {
            return null;
        }

        var year = table.BirthYear(at, today.Year);
        if (year > PlaceholderYear)
        {
            return year;
        }

        if (year >= PlaceholderYear - 1)
        {
            table.WarnOnce(at, "The years 1899 and 1900 are taken to stand for an unknown date, and are not stored.");
            return null;
        }

        // An unknown age passes the limits. Without limits, a column that runs do not need must not stop a list.
        const string Fault = "gives no possible year of birth. Write it as 1990 or 1990-12-31.";
        if (anyAgeLimit || at == yearAt)
        {
            return table.Refuse<int?>(at, $"The cell {Fault}");
        }

        table.WarnOnce(at, $"This cell, and perhaps later ones, {Fault}");
        return null;
    }
}

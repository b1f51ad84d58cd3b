using MatchingService.Core;
using MatchingService.Scoring.Features;
using MatchingService.Tables;
using MatchingService.Tables.Reading;
using MatchingService.Tables.Values;

namespace MatchingService.Api.Commands.Train;

/// <summary>
/// Reads one feature from the table of <c>matching train</c>, as the service will read it from a donor.
/// </summary>
/// <param name="isCoded">Whether a city is given as its code, as the export gives it.</param>
/// <param name="isCategory">Whether the user says that it holds categories, however many of them are numbers.</param>
internal sealed class TrainColumn(string name, int place, bool isCoded, bool isCategory)
{
    // LightGBM tells at most 255 values of a feature apart. A column with more words is an id or free text.
    private const int MostCategories = 250;

    private const string LeaveOut = "To leave the column out, list the others with --features.";

    private readonly bool isCity = !isCoded && name == FeatureCatalogue.Names[FeatureCatalogue.City];
    private readonly bool takesWords = !FeatureCatalogue.Names.Contains(name);
    private readonly HashSet<float> codes = [];
    private RowProblem? firstWord;
    private int words;
    private int numbers;

    public string Name => name;

    /// <summary>What the user should know of how it was read; null for plain numbers.</summary>
    public string? Note =>
        isCity && words == 0 && numbers > 0
            ? "Every city is a number, and was read as a name. If they are the export's codes, add --city-codes."
        : !isCity && words > 0
            ? $"{name} was read as {codes.Count} categories. Give the service the same texts under categories."
        : null;

    public float Read(Table table)
    {
        var cell = table.Raw(place);
        var isWord = (isCity || takesWords) && Category.IsWord(cell);
        words += isWord ? 1 : 0;
        numbers += !cell.IsEmpty && char.IsAsciiDigit(cell[^1]) && !isWord ? 1 : 0;
        if (isCity)
        {
            return FeatureCatalogue.CityCode(table.Text(place));
        }

        return isWord ? ReadWord(table) : ReadNumber(table);
    }

    /// <summary>
    /// Call it after the last row. A few words among many numbers are more likely mistakes than categories.
    /// </summary>
    public void RequireOneKind()
    {
        if (firstWord is not null && numbers > words && !isCategory)
        {
            throw new BadInputException(
                $"{firstWord} If the column holds categories, name it in --categories. " + LeaveOut
            );
        }
    }

    private float ReadWord(Table table)
    {
        var header = table.Header.Names[place];
        firstWord ??= new RowProblem(table.Row, header, $"{RowProblem.Quote(table.Raw(place))} is not a number.");
        var code = Category.ValueOf(table.Text(place));
        codes.Add(code);
        return codes.Count <= MostCategories
            ? code
            : throw new BadInputException(
                $"The column {RowProblem.Quote(header)} has over {MostCategories} different texts, "
                    + $"too many for categories. {LeaveOut}"
            );
    }

    private float ReadNumber(Table table)
    {
        try
        {
            return table.IsMissing(place) ? float.NaN
                : Words.Boolean(table.Raw(place)) is { } yes ? (yes ? 1 : 0)
                : (float)table.Number(place, float.MinValue, float.MaxValue)!;
        }
        catch (BadInputException exception)
        {
            throw new BadInputException($"{exception.Message} {LeaveOut}", exception);
        }
    }
}

using System.Text.Json;
using MatchingService.Core;
using MatchingService.Core.Capacity;
using MatchingService.Core.Graphs;
using MatchingService.Core.Planning.Problem;
using MatchingService.Core.Policies;

namespace MatchingService.Simulation.Scenarios;

/// <summary>
/// Reads a scenario from JSON. Whatever is wrong with it is a <see cref="BadInputException"/> that names the place.
/// </summary>
internal static class ScenarioFile
{
    public const int MaxDays = 3660;

    private const double MaxWeight = 1e9;
    private const double MaxValue = 1_000;
    private const int MaxCells = 100_000_000;

    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    public static Scenario Read(string path)
    {
        try
        {
            return Parse(File.ReadAllText(path), Path.GetFileName(path));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"Cannot read the scenario {path}: {exception.Message}", exception);
        }
    }

    public static Scenario Parse(string json, string name)
    {
        try
        {
            using var document = JsonDocument.Parse(json, Lenient);
            return ToScenario(
                new JsonPlace(document.RootElement, name, "").WithOnly(
                    "days",
                    "k",
                    "timing",
                    "recipients",
                    "donors",
                    "visitDays",
                    "showRate",
                    "dailyLimit"
                )
            );
        }
        catch (JsonException exception)
        {
            var place = $"line {exception.LineNumber + 1}, column {exception.BytePositionInLine + 1}";
            throw new BadInputException($"{name}: not valid JSON at {place}.", exception);
        }
    }

    private static Scenario ToScenario(JsonPlace root)
    {
        var days = root.Required("days").WholeNumber(1, MaxDays);
        var recipients = Entries(root.Required("recipients"), "id", "p", "normalization", "slots");
        var donors = Entries(root.Required("donors"), "id", "firstDay", "edges", "value", "k");
        string[] ids = [.. recipients.Select(recipient => recipient.Required("id").Text())];
        var calendar = ReadCalendar(root, recipients, days);
        var hasValues = donors.Exists(donor => donor.Optional("value") is not null);
        var problem = new MatchingProblem
        {
            Days = days,
            K = root.Required("k").WholeNumber(1, MaxDays),
            Timing = root.Optional("timing") is { } timing ? ReadTiming(timing) : Timing.Fixed,
            Probability = calendar.Chance,
            DailyLimit = root.Optional("dailyLimit")?.WholeNumber(0, int.MaxValue),
            Value = hasValues ? [.. donors.Select(donor => donor.Optional("value")?.Number(MaxValue) ?? 1)] : null,
            FirstDay =
            [
                .. donors.Select(donor => Math.Min(days, donor.Optional("firstDay")?.WholeNumber(0, MaxDays) ?? 0)),
            ],
            Graph = ReadGraph(donors, ids, days, root),
        };

        return new Scenario(
            root.File,
            problem with
            {
                Cadences = ReadOwnGaps(donors, problem),
            },
            ids,
            [.. recipients.Select(recipient => recipient.Optional("normalization")?.Number(MaxWeight))],
            calendar: calendar.HasSlots || calendar.VisitDays > 1 || hasValues || problem.HasCaps ? calendar : null
        );
    }

    // As in the service, under fixed timing a donor's own gap ends at the first turn after it.
    private static Cadence[]? ReadOwnGaps(List<JsonPlace> donors, MatchingProblem problem)
    {
        var gaps = donors.ConvertAll(donor => donor.Optional("k")?.WholeNumber(1, MaxDays) ?? 0);
        var step = problem.DayStep;
        return gaps.Exists(gap => gap > problem.K)
            ? [.. gaps.Select(gap => new Cadence((gap + step - 1) / step * step))]
            : null;
    }

    private static SlotCalendar ReadCalendar(JsonPlace root, List<JsonPlace> recipients, int days)
    {
        var visitDays = root.Optional("visitDays")?.WholeNumber(1, MaxDays) ?? 1;
        var dates = days + visitDays - 1;
        var showRate = root.Optional("showRate")?.Number(MaxValue) ?? 1;
        double[] ByDate(string field, double most, double otherwise) =>
            ByDay(
                recipients.ConvertAll(recipient =>
                    recipient.Optional(field)?.NumberOrOneADay(dates, most) ?? [otherwise]
                ),
                dates,
                root
            );

        // As in the service, a date with no slots is closed.
        var slots = ByDate("slots", MaxWeight, double.PositiveInfinity);
        return new SlotCalendar
        {
            Recipients = recipients.Count,
            Days = days,
            VisitDays = visitDays,
            ShowRate = showRate > 0 ? showRate : throw root.Required("showRate").Mismatch("above 0"),
            Chance = [.. ByDate("p", most: 1, otherwise: 1).Zip(slots, (chance, room) => room > 0 ? chance : 0)],
            Room = slots,
        };
    }

    private static Timing ReadTiming(JsonPlace timing) =>
        timing.Text().ToUpperInvariant() switch
        {
            "FIXED" => Timing.Fixed,
            "FLEXIBLE" => Timing.Flexible,
            _ => throw timing.Mismatch("\"fixed\" or \"flexible\""),
        };

    private static List<JsonPlace> Entries(JsonPlace list, params string[] fields)
    {
        var entries = list.Items();
        var firstUse = new Dictionary<string, string>();
        foreach (var entry in entries)
        {
            var id = entry.WithOnly(fields).Required("id");
            if (!firstUse.TryAdd(id.Text(), entry.Path))
            {
                throw id.Error($"repeats \"{id.Text()}\", the id of {firstUse[id.Text()]}");
            }
        }

        // From here on a place carries its id, which is easier to search a file for than a position.
        return entries.Count > 0
            ? [.. entries.Select(entry => entry with { Path = $"{entry.Path} ({entry.Required("id").Text()})" })]
            : throw list.Error("is empty");
    }

    private static DonationGraph ReadGraph(List<JsonPlace> donors, string[] recipientIds, int days, JsonPlace root)
    {
        var indexOf = recipientIds.Index().ToDictionary(recipient => recipient.Item, recipient => recipient.Index);
        var edgeStart = new List<int> { 0 };
        var edgeRecipient = new List<int>();
        var weights = new List<double[]>();
        foreach (var donor in donors)
        {
            foreach (var (id, weight) in donor.Required("edges").Fields())
            {
                edgeRecipient.Add(
                    indexOf.TryGetValue(id, out var recipient)
                        ? recipient
                        : throw weight.Error("names an unknown recipient")
                );
                weights.Add(weight.NumberOrOneADay(days, MaxWeight));
            }

            edgeStart.Add(edgeRecipient.Count);
        }

        var weightDays = weights.Exists(weight => weight.Length > 1) ? days : 1;
        return new DonationGraph(
            recipientIds.Length,
            [.. edgeStart],
            [.. edgeRecipient],
            ByDay(weights, weightDays, root),
            weightDays
        );
    }

    private static double[] ByDay(List<double[]> series, int days, JsonPlace root)
    {
        var cells =
            (long)days * series.Count <= MaxCells
                ? new double[days * series.Count]
                : throw root.Error($"needs more than {MaxCells:N0} daily values; use fewer days");
        for (var cell = 0; cell < cells.Length; cell++)
        {
            var values = series[cell % series.Count];
            cells[cell] = values[values.Length == 1 ? 0 : cell / series.Count];
        }

        return cells;
    }
}

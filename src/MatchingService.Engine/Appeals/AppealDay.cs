using MatchingService.Core;
using MatchingService.Core.Capacity;
using MatchingService.Core.Filling;
using MatchingService.Core.Graphs;
using MatchingService.Engine.Models;
using MatchingService.Engine.Snapshot;
using MatchingService.Scoring;
using MatchingService.Scoring.Features;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Appeals;

/// <summary>All that a search for an appeal's donors needs but the donors, and the test of one of them.</summary>
internal sealed class AppealDay
{
    private readonly HashSet<string> asked;
    private readonly Product product;

    private AppealDay(RegionDay day, Appeal appeal, int recipient, HashSet<string> asked)
    {
        this.asked = asked;
        Day = day;
        Appeal = appeal;
        Recipient = recipient;
        var stored = day.Recipients[recipient];
        product = stored.Product;
        Place = new GeoPoint(stored.Latitude, stored.Longitude);
        Facts = day.RecipientFacts[recipient] with
        {
            LeastNoticeDays = appeal.VisitDate.DayNumber - day.Date.DayNumber,
            OpenDates = 0,
        };
        Scorer = day.Model.Model.For([Facts], day.ArmModels.Learnt);

        var ofAppeal = BloodCompatibility.AcceptedDonors(appeal.BloodTypes, product);
        AcceptedDonors = appeal.BloodTypes.Length > 0 ? ofAppeal : day.AcceptedDonors[recipient];
        AcceptsUnknownGroup = ofAppeal == BloodCompatibility.AcceptedDonors([], product);
    }

    public RegionDay Day { get; }

    public Appeal Appeal { get; }

    /// <summary>A position in <see cref="RegionDay.Recipients"/>.</summary>
    public int Recipient { get; }

    public GeoPoint Place { get; }

    /// <summary>What the model is told of the recipient.</summary>
    public RecipientFacts Facts { get; }

    /// <summary>It knows this one recipient, at position 0.</summary>
    public EdgeScorer Scorer { get; }

    public double RadiusKm => Appeal.RadiusKm ?? Day.Region.RadiusKm;

    /// <summary>See <see cref="BloodCompatibility.AcceptedDonors"/>.</summary>
    public int AcceptedDonors { get; }

    /// <summary>A donor who may be of any group cannot be expected to bring the one that an appeal names.</summary>
    public bool AcceptsUnknownGroup { get; }

    /// <summary>The weight that would fill the visit date's free slots; infinite where it has no limit.</summary>
    public double WeightToFill { get; private init; }

    public DateFill Fill { get; private init; }

    public static async Task<AppealDay> LoadAsync(
        MatchingDb db,
        ModelRegistry models,
        Appeal appeal,
        Region region,
        DateOnly today,
        CancellationToken cancellation
    )
    {
        var (id, date) = (appeal.RecipientId, appeal.VisitDate);
        var only = new DayPart(one => one.Id == id) { HasFills = false };
        var day = await RegionDay.LoadAsync(db, models, region, today, cancellation, only: only);
        var recipient = Array.FindIndex(day.Recipients, one => one.Id == id);
        if (recipient < 0)
        {
            throw new BadInputException($"'{id}' has just retired, or moved to another region.");
        }

        var asked = new HashSet<string>();
        foreach (var round in await db.Batches.Where(batch => batch.AppealId == appeal.Id).ToListAsync(cancellation))
        {
            var last = RunIds.Notification(round.Id, round.Notified);
            var notifications = db.Notifications.Where(row => row.Id > round.Id && row.Id <= last);
            asked.UnionWith(await notifications.Select(row => row.DonorId).ToListAsync(cancellation));
        }

        // The day's own calendar may end before the visit date.
        var entry = await db
            .Availability.AsNoTracking()
            .SingleOrDefaultAsync(one => one.RecipientId == id && one.Date == date, cancellation);
        var (fill, room) = (new DateFill(), double.PositiveInfinity);
        if (Opening.SlotsOf(day.Recipients[recipient], entry) is { } slots)
        {
            // An appeal has no later run to leave slots to, so none are held back.
            var fills = await RegionFills.ReadAsync(
                db,
                new FillScope(region, today, today, [id], day.Model.Id),
                cancellation
            );
            fill = fills.Of(id, date);
            room = fill.Room(slots);
        }

        return new AppealDay(day, appeal, recipient, asked)
        {
            Fill = fill,
            WeightToFill = room > SlotCalendar.LeastRoom ? room / region.SlotsPerAction : 0,
        };
    }

    /// <summary>Why a donor who is in range cannot be asked; null where they can.</summary>
    public SkipReason? WhyNot(in DonorRow donor)
    {
        var suits = donor.BloodType is null
            ? AcceptsUnknownGroup
            : (AcceptedDonors & BloodCompatibility.Bits(donor.BloodType)) != 0;
        return !suits ? SkipReason.NoCompatibleRecipient
            : !CategoryMatch.Holds(donor, Appeal.Categories) ? SkipReason.LacksCategory
            : donor.WhyNotForAppeal(Day.Rules, Day.Date, Appeal.VisitDate, product)
                ?? (asked.Contains(donor.Id) ? SkipReason.NotifiedRecently : null);
    }
}

using System.Runtime.InteropServices;
using MatchingService.Core.Day;
using MatchingService.Core.Day.Rounding;
using MatchingService.Core.Policies;
using MatchingService.Engine.Snapshot;
using MatchingService.Scoring.Features;

namespace MatchingService.Engine.Runs;

/// <summary>A donor who waits for the day's rounding, with all that any of their options would store.</summary>
/// <param name="Draft">Their pick, but for what depends on the recipient.</param>
/// <param name="Visits">One for each option.</param>
internal sealed record DividedPick(SplitDonor Split, Pick Draft, DividedPick.Visit[] Visits)
{
    public static SpoolFormat<DividedPick> Format { get; } =
        SpoolFormat.ByKey<DividedPick, UInt128>(one => one.Split.Order, Write, Read);

    public static DividedPick Of(
        RegionDay day,
        Chooser chooser,
        in DueDonor due,
        in DonorDay seen,
        in SplitDonor split,
        in DonorDetails details,
        int open,
        Baseline baseline
    )
    {
        Pick? draft = null;
        var visits = new Visit[split.Options.Length];
        for (var at = 0; at < visits.Length; at++)
        {
            if (split.Options[at].IsMatch)
            {
                var invitation = chooser.Invite(place: 0, due, seen, split.Options[at].Choice, open);
                var features = EdgeFeatures.Of(details.Facts, day.RecipientFacts[invitation.Recipient]);
                visits[at] = new(invitation.DistanceKm, invitation.Date, features);
                draft ??= day.ToPick(details, split.Arm, invitation, baseline);
            }
        }

        return new(split, draft!, visits);
    }

    /// <summary>It takes over the draft's features, so call it once.</summary>
    /// <returns>Null for no notification.</returns>
    public Pick? Settle(RegionDay day, int option)
    {
        var (taken, visit) = (Split.Options[option], Visits[option]);
        if (!taken.IsMatch)
        {
            return null;
        }

        FeatureCatalogue.Write(day.RecipientFacts[taken.Recipient], visit.Features, visit.DistanceKm, Draft.Features);
        return Draft with
        {
            Numbers = Draft.Numbers with
            {
                Recipient = taken.Recipient,
                Weight = taken.Weight,
                DistanceKm = visit.DistanceKm,
                Propensity = taken.Chance,
                VisitDate = day.Visits.Window.From.AddDays(visit.Date),
            },
        };
    }

    private static void Write(BinaryWriter writer, DividedPick one)
    {
        Pick.Format.Write(writer, one.Draft);
        writer.Write(one.Split.Key);
        writer.Write(one.Visits.Length);
        writer.Write(MemoryMarshal.AsBytes(one.Split.Options.AsSpan()));
        writer.Write(MemoryMarshal.AsBytes(one.Visits.AsSpan()));
    }

    private static DividedPick Read(BinaryReader reader)
    {
        var (draft, key, count) = (Pick.Format.Read(reader), reader.ReadUInt64(), reader.ReadInt32());
        var (options, visits) = (new Option[count], new Visit[count]);
        reader.ReadExactly(MemoryMarshal.AsBytes(options.AsSpan()));
        reader.ReadExactly(MemoryMarshal.AsBytes(visits.AsSpan()));
        return new(new(key, draft.Numbers.Arm, options), draft, visits);
    }

    internal readonly record struct Visit(double DistanceKm, int Date, EdgeFeatures Features);
}

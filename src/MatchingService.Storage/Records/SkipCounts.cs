using System.Globalization;

namespace MatchingService.Storage.Records;

internal enum SkipReason
{
    NotDue,
    OptedOut,
    Paused,
    Deferred,
    DonationInterval,
    YearlyCap,
    Age,
    VisitWeekdays,
    NotifiedRecently,
    NoRecipientInRange,
    NoCompatibleRecipient,
    NoOpenRecipient,
    Full,
    DailyLimit,
    HeldByPolicy,
    Unscored,
    Unreachable,
    Booked,
    AppealsOnly,
    HeldOut,
    NotNeeded,
    LacksCategory,
}

/// <summary>Why donors got no notification. With those notified, the counts add up to the region's donors.</summary>
internal sealed record SkipCounts
{
    /// <summary>Their turn is on another day of the K-day cycle, or their first day is still to come.</summary>
    public int NotDue { get; init; }

    /// <summary>They have opted out, or have not given their consent yet.</summary>
    public int OptedOut { get; init; }

    /// <summary>A message to them was undeliverable.</summary>
    public int Unreachable { get; init; }

    public int Paused { get; init; }

    /// <summary>The blood service has deferred them.</summary>
    public int Deferred { get; init; }

    /// <summary>They gave too recently.</summary>
    public int DonationInterval { get; init; }

    /// <summary>They have reached the yearly cap of every product that they could be asked for.</summary>
    public int YearlyCap { get; init; }

    /// <summary>They are under the region's <c>minAge</c>, or over its <c>maxAge</c>.</summary>
    public int Age { get; init; }

    /// <summary>No date that they could have been invited to is on one of their weekdays.</summary>
    public int VisitWeekdays { get; init; }

    /// <summary>They were notified fewer than K days ago, or within their own gap.</summary>
    public int NotifiedRecently { get; init; }

    public int NoRecipientInRange { get; init; }

    /// <summary>No recipient in range can use their blood group.</summary>
    public int NoCompatibleRecipient { get; init; }

    public int NoOpenRecipient { get; init; }

    /// <summary>Every date that they could have been invited to was full.</summary>
    public int Full { get; init; }

    /// <summary>The region's <c>dailyLimit</c> left them out.</summary>
    public int DailyLimit { get; init; }

    /// <summary>The policy chose to wait, or its pre-matched recipient was closed.</summary>
    public int HeldByPolicy { get; init; }

    /// <summary>
    /// The model gave no probability for their edges, or for some of them while the rest were closed.
    /// </summary>
    public int Unscored { get; init; }

    /// <summary>They have a booking for today or later.</summary>
    public int Booked { get; init; }

    /// <summary>They are kept for appeals.</summary>
    public int AppealsOnly { get; init; }

    /// <summary>They are in the region's holdout.</summary>
    public int HeldOut { get; init; }

    /// <summary>Under <c>volume: needed</c>, the stock does without them.</summary>
    public int NotNeeded { get; init; }

    /// <summary>They are not known to have all of an appeal's <c>categories</c>.</summary>
    public int LacksCategory { get; init; }

    /// <param name="counts">One for each <see cref="SkipReason"/>.</param>
    public static SkipCounts Of(int[] counts) =>
        new()
        {
            NotDue = counts[(int)SkipReason.NotDue],
            OptedOut = counts[(int)SkipReason.OptedOut],
            Unreachable = counts[(int)SkipReason.Unreachable],
            Paused = counts[(int)SkipReason.Paused],
            Deferred = counts[(int)SkipReason.Deferred],
            DonationInterval = counts[(int)SkipReason.DonationInterval],
            YearlyCap = counts[(int)SkipReason.YearlyCap],
            Age = counts[(int)SkipReason.Age],
            VisitWeekdays = counts[(int)SkipReason.VisitWeekdays],
            NotifiedRecently = counts[(int)SkipReason.NotifiedRecently],
            NoRecipientInRange = counts[(int)SkipReason.NoRecipientInRange],
            NoCompatibleRecipient = counts[(int)SkipReason.NoCompatibleRecipient],
            NoOpenRecipient = counts[(int)SkipReason.NoOpenRecipient],
            Full = counts[(int)SkipReason.Full],
            DailyLimit = counts[(int)SkipReason.DailyLimit],
            HeldByPolicy = counts[(int)SkipReason.HeldByPolicy],
            Unscored = counts[(int)SkipReason.Unscored],
            Booked = counts[(int)SkipReason.Booked],
            AppealsOnly = counts[(int)SkipReason.AppealsOnly],
            HeldOut = counts[(int)SkipReason.HeldOut],
            LacksCategory = counts[(int)SkipReason.LacksCategory],
            NotNeeded = counts[(int)SkipReason.NotNeeded],
        };

    public string Explain(int notified)
    {
        (int Count, string Why)[] reasons =
        [
            (NotDue, "whose turn is on another day (a donor has one day in K, and firstDay sets which)"),
            (NotifiedRecently, "notified fewer than K days ago"),
            (OptedOut, "opted out"),
            (Unreachable, "unreachable"),
            (Paused, "paused"),
            (Deferred, "deferred"),
            (Booked, "already booked"),
            (AppealsOnly, "kept for appeals"),
            (HeldOut, "held out"),
            (NotNeeded, "not needed"),
            (DonationInterval, "inside the donation interval"),
            (YearlyCap, "at their yearly cap"),
            (Age, "outside the age limits"),
            (VisitWeekdays, "who cannot give on these weekdays"),
            (NoRecipientInRange, "with no recipient in range"),
            (NoCompatibleRecipient, "with no compatible recipient in range"),
            (NoOpenRecipient, "with no recipient open"),
            (Full, "whose recipients had no free slot"),
            (DailyLimit, "over the daily limit"),
            (HeldByPolicy, "held back by the policy"),
            (Unscored, "whom the model could not score"),
        ];
        var skipped = reasons
            .Where(reason => reason.Count > 0)
            .Select(reason => $"{Grouped(reason.Count)} {reason.Why}")
            .ToList();
        return $"Notified {Grouped(notified)} of {Grouped(notified + reasons.Sum(reason => reason.Count))} donors."
            + (skipped.Count > 0 ? $" Skipped {string.Join("; ", skipped)}." : "");
    }

    private static string Grouped(int count) => count.ToString("N0", CultureInfo.InvariantCulture);
}

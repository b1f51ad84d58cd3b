using MatchingService.Core.Policies;

namespace MatchingService.Simulation.Hidden;

/// <summary>
/// The giving that nobody asked for. The days on which a donor sets out depend on their luck alone. One who is then
/// booked, or may not give yet, stays at home: that is how a message displaces a later donation.
/// </summary>
internal sealed class Unprompted
{
    private const double AtUsualSite = 0.8,
        Books = 0.5;
    private const int WeekDays = 7;

    private readonly World world;
    private readonly DonorState[] donors;
    private readonly Diary diary;
    private readonly PriorityQueue<int, (int Day, int Donor)> settingOut = new();
    private readonly PriorityQueue<HiddenDonation, (int Day, int Donor)> walkingIn = new();

    public Unprompted(World world, DonorState[] donors, Diary diary, int firstDay)
    {
        (this.world, this.donors, this.diary) = (world, donors, diary);
        foreach (var (at, donor) in world.Donors.Index())
        {
            PlanNext(at, after: Math.Max(firstDay, -donor.TenureDays) - 1);
        }
    }

    /// <summary>Makes the day's bookings through other channels.</summary>
    /// <returns>The donations of those who walk in.</returns>
    public List<HiddenDonation> Play(int today)
    {
        while (settingOut.TryPeek(out var donor, out var next) && next.Day == today)
        {
            settingOut.Dequeue();
            SetOut(donor, today);
            PlanNext(donor, today);
        }

        var walkIns = new List<HiddenDonation>();
        while (walkingIn.TryPeek(out var visit, out _) && visit.Day == today)
        {
            walkingIn.Dequeue();
            if (donors[visit.Donor].IsFreeOn(today) && diary.IsOpen(visit.Site, today))
            {
                donors[visit.Donor].Give(today);
                walkIns.Add(visit);
            }
        }

        return walkIns;
    }

    private void PlanNext(int donor, int after)
    {
        var perDay = world.Options.UnpromptedPerYear * world.Keenness(donor) / 365;
        var draws = DrawStream.UnpromptedDay.For(world.Options.Seed, donor, after);
        var gap = perDay > 0 ? draws.NextExponential() / perDay : double.MaxValue;
        settingOut.Enqueue(donor, (after + 1 + (int)Math.Min(gap, 1e6), donor));
    }

    private void SetOut(int donor, int today)
    {
        var draws = DrawStream.UnpromptedVisit.For(world.Options.Seed, donor, today);
        var site = draws.Next() < AtUsualSite ? world.UsualSite(donor) : world.DrawBank(donor, today, ref draws);
        var books = draws.Next() < Books;
        var from = books ? today + 1 + draws.NextIndex(WeekDays) : today;
        if (DrawDay(site, from, ref draws) is not { } day || draws.Next() >= world.Options.GivingOn(day))
        {
            return;
        }

        if (books)
        {
            diary.TryBook(donor, site, day, today, draws);
        }
        else
        {
            walkingIn.Enqueue(new(donor, site, day), (day, donor));
        }
    }

    // Any open day of a week, so that no crowd comes on the day after a closed one.
    private int? DrawDay(int site, int from, ref Draws draws)
    {
        int[] open = [.. Enumerable.Range(from, WeekDays).Where(day => diary.IsOpen(site, day))];
        return open.Length > 0 ? open[draws.NextIndex(open.Length)] : null;
    }
}

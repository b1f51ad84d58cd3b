using System.Text.Json;

namespace MatchingService.Api.Tests.Engine.Snapshot.Rules;

/// <summary>Makes random changes to a region through the API, and keeps its own record of them.</summary>
internal sealed class RandomTown(HospitalTown town, Random random)
{
    private static readonly string[] Products = ["whole", "plasma", "platelets"];
    private static readonly string[] Groups = ["O-", "O+", "A-", "A+", "B-", "B+", "AB-", "AB+"];
    private static readonly string[] Weekdays = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

    public CheckedRegion Region { get; private set; }

    public List<CheckedDonor> Donors { get; } = [];

    public CheckedSite[] Sites { get; } =
    [
        new("hospital", 0, "whole", [], null),
        new("red-cells", 14, "whole", ["A+", "B-"], ["mon", "wed", "sat"]),
        new("plasma", 24, "plasma", ["A-"], null),
        new("platelets", 36, "platelets", ["B+", "O-"], ["mon", "tue", "thu", "fri", "sun"]),
    ];

    public async Task Fill(int donors)
    {
        foreach (var site in Sites)
        {
            await town.PutRecipient(
                site.Name,
                site.Km,
                new
                {
                    product = site.Product,
                    bloodTypes = site.Patients,
                    openWeekdays = site.Weekdays,
                }
            );
        }

        await ChangeRules(0);
        for (var index = 0; index < donors; index++)
        {
            var donor = new CheckedDonor($"d{index}", firstDay: -random.Next(20));
            Donors.Add(donor);
            await ChangeWishes(donor, 0);
            await Give(donor, -random.Next(20, 360));
        }
    }

    public async Task Change(int day)
    {
        if (day % 25 == 24)
        {
            await ChangeRules(day);
        }

        var donor = Any(Donors);
        switch (random.Next(10))
        {
            case 0 or 1:
                await ChangeWishes(donor, day);
                break;
            case 2:
                donor = Donors.Find(one => one.OptedOut) ?? donor;
                donor.OptedOut = !donor.OptedOut;
                await town.Api.Post($"/donors/{town.Id(donor.Name)}/opt-{(donor.OptedOut ? "out" : "in")}").Ok();
                break;
            case 3:
                await town.Api.Delete($"/donors/{town.Id(donor.Name)}").Ok();
                await Put(donor);
                break;
            default:
                await Give(donor, day - random.Next(6));
                break;
        }
    }

    public T Any<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    private int? Maybe(double chance, int least, int most) =>
        random.NextDouble() < chance ? random.Next(least, most + 1) : null;

    private async Task ChangeRules(int day)
    {
        var rules =
            from product in Products
            from sex in new[] { "female", "male", null }
            where random.Next(2) == 0
            select new CheckedRule(product, sex, random.Next(40), Maybe(0.6, 0, 4));
        Region = new(
            Timing: Region?.Timing == "fixed" ? "flexible" : "fixed",
            K: random.Next(2, 11),
            RadiusKm: random.Next(8, 16),
            NoticeDays: random.Next(4),
            VisitDays: Any([1, 1, 3, 8]),
            DonationIntervalDays: random.Next(30),
            MinAge: Maybe(0.8, 17, 18),
            MaxAge: Maybe(0.8, 65, 66),
            AppealGapDays: random.Next(1, 5),
            [.. rules]
        );
        Donors.ForEach(donor => donor.ChangedOn = day);
        await town.PutRegion(JsonSerializer.SerializeToNode(Region, JsonSerializerOptions.Web)).Ok();
    }

    // Half kilometres keep every distance clear of a radius.
    private Task ChangeWishes(CheckedDonor donor, int day)
    {
        donor.Places = [.. Enumerable.Range(0, Any([1, 1, 2, 3])).Select(_ => random.Next(-10, 45) + 0.5)];
        donor.BloodType = Any([.. Groups, null]);
        donor.Sex = Any(["female", "male", null]);
        donor.BirthYear = Any<int?>([null, 1960, 1961, 1990, 1990, 1990, 2009, 2010]);
        donor.K = Maybe(0.3, 1, 25);
        donor.RadiusKm = Maybe(0.3, 3, 40);
        donor.Weekdays = random.Next(3) == 0 ? [.. random.GetItems(Weekdays, 2).Distinct()] : null;
        donor.UrgentAppeals = random.Next(2) == 0;
        donor.PausedUntil = day + Maybe(0.2, 0, 30);
        donor.DeferredUntil = day + Maybe(0.2, 0, 30);
        donor.ChangedOn = day;
        return Put(donor);
    }

    private Task Put(CheckedDonor donor) =>
        town.PutDonor(
            donor.Name,
            donor.Places[0],
            new
            {
                firstDay = Town.Date(donor.FirstDay),
                bloodType = donor.BloodType,
                sex = donor.Sex,
                birthYear = donor.BirthYear,
                k = donor.K,
                radiusKm = donor.RadiusKm,
                otherPlaces = donor
                    .Places.Skip(1)
                    .Select(km => new { latitude = Town.LatitudeAt(km), longitude = Town.Longitude }),
                visitWeekdays = donor.Weekdays,
                urgentAppeals = donor.UrgentAppeals,
                pausedUntil = donor.PausedUntil is { } paused ? Town.Date(paused) : null,
                deferredUntil = donor.DeferredUntil is { } deferred ? Town.Date(deferred) : null,
            }
        );

    private Task Give(CheckedDonor donor, int day)
    {
        var product = Any(Products);
        donor.Donations.Add((day, product));
        return town.Gave(donor.Name, day, product);
    }
}

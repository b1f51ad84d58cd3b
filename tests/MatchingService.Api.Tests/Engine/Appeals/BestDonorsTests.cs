using MatchingService.Engine.Appeals;
using MatchingService.Engine.Rules;

namespace MatchingService.Api.Tests.Engine.Appeals;

public class BestDonorsTests
{
    [Fact]
    public void Whatever_the_order_it_keeps_what_sorting_everybody_would()
    {
        var random = new Random(15);
        for (var trial = 0; trial < 300; trial++)
        {
            // Sixteenths add up exactly, and tie often.
            var donors = Enumerable
                .Range(0, random.Next(40))
                .Select(index => new AppealCandidate(
                    new DonorRow { Id = $"d{index}", Wishes = DonorWishes.None },
                    random.Next(1, 9) / 16.0,
                    random.Next(3)
                ))
                .ToArray();
            var (total, most) = (random.Next(100) / 16.0, random.Next(30));
            var sorted = donors
                .OrderByDescending(one => one.Weight)
                .ThenBy(one => one.DistanceKm)
                .ThenBy(one => one.Donor.Id, StringComparer.Ordinal)
                .ToList();
            var expected = sorted.TakeWhile(
                (_, taken) => taken < most && sorted[..taken].Sum(one => one.Weight) < total
            );

            var best = new BestDonors(total, most);
            random.Shuffle(donors);
            Array.ForEach(donors, one => best.Offer(one.Donor, one.Weight, one.DistanceKm));

            Assert.Equal(expected.Select(one => one.Donor.Id), best.BestFirst().Select(one => one.Donor.Id));
        }
    }
}

using MatchingService.Core.Graphs;

namespace MatchingService.Core.Tests.Graphs;

public class RecipientIndexTests
{
    [Fact]
    public void A_degree_of_the_equator_and_half_the_globe_have_their_known_lengths()
    {
        Assert.Equal(111.195, new GeoPoint(0, 179.5).DistanceKm(new GeoPoint(0, -179.5)), 0.001);
        Assert.Equal(20_015.1, new GeoPoint(90, 0).DistanceKm(new GeoPoint(-90, 0)), 0.1);
    }

    [Theory]
    [InlineData(18.5, 73.8, 0.3, 0.3, 15)]
    [InlineData(-17, 180, 0.3, 0.3, 15)]
    [InlineData(90, 0, 0.3, 180, 15)]
    [InlineData(-90, 0, 0.3, 180, 15)]
    [InlineData(0, 0, 0.0001, 0.0001, 0.005)]
    [InlineData(45, 0, 3, 3, 120)]
    [InlineData(0, 0, 90, 180, 9_000)]
    public void The_index_finds_what_all_pairs_find(
        double latitude,
        double longitude,
        double latitudeSpread,
        double longitudeSpread,
        double radiusKm
    )
    {
        var random = new Random(1);
        double Around(double centre, double spread) => centre + (spread * ((2 * random.NextDouble()) - 1));
        GeoPoint Draw() =>
            new(
                Math.Clamp(Around(latitude, latitudeSpread), -90, 90),
                Math.IEEERemainder(Around(longitude, longitudeSpread), 360)
            );
        var recipients = Enumerable.Range(0, 200).Select(_ => Draw()).ToArray();
        var index = new RecipientIndex(recipients, radiusKm);
        var (found, distances, edges) = (new int[200], new double[200], 0);

        foreach (var donor in Enumerable.Range(0, 200).Select(_ => Draw()))
        {
            var count = index.FindNear(donor, found, distances);

            Assert.Equal(
                Enumerable.Range(0, 200).Where(recipient => donor.DistanceKm(recipients[recipient]) <= radiusKm),
                found[..count]
            );
            Assert.All(Enumerable.Range(0, count), edge =>
                Assert.Equal(donor.DistanceKm(recipients[found[edge]]), distances[edge], 1e-8)
            );
            edges += count;
        }

        Assert.InRange(edges, 1_000, 39_000);
    }
}

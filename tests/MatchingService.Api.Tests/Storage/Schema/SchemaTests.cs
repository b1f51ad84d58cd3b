using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Tests.Storage.Schema;

public class SchemaTests
{
    [Fact]
    public async Task A_database_keeps_the_mode_of_its_first_start()
    {
        foreach (var sandbox in new[] { true, false })
        {
            var database = await TestPostgres.NewDatabase();
            await (await TestService.On(database, new() { Sandbox = sandbox })).DisposeAsync();

            var refusal = await Assert.ThrowsAsync<BadInputException>(() =>
                TestService.On(database, new() { Sandbox = !sandbox })
            );

            Assert.Contains("--sandbox", refusal.Message);
        }
    }

    [Fact]
    public async Task A_service_that_may_not_migrate_says_what_to_run()
    {
        var database = await TestPostgres.NewDatabase(empty: true);

        var refusal = await Assert.ThrowsAsync<InvalidOperationException>(() =>
            TestService.On(database, new(), ("Matching:MigrateOnStart", "false"))
        );

        Assert.Contains("matching migrate", refusal.Message);
    }

    [Theory]
    [InlineData("Matching:Workers", "0", "Matching__Workers must be from 1")]
    [InlineData("Matching:RetentionDays", "soon", "RetentionDays")]
    [InlineData("Matching:RetentionDay", "30", "RetentionDay")]
    [InlineData("Matching:Jwt:Authority", "https://127.0.0.1", "Audience is required")]
    [InlineData("ConnectionStrings:Matching", "mysql://user:secret@127.0.0.1/db", "must look like Host=")]
    public async Task A_bad_setting_is_refused_at_the_start(string name, string value, string cause) =>
        Assert.Contains(
            cause,
            (
                await Assert.ThrowsAsync<BadInputException>(async () =>
                    await TestService.On(await TestPostgres.NewDatabase(), new(), (name, value))
                )
            ).Message
        );

    [Fact]
    public async Task SQL_and_the_service_agree_on_cells_and_ids()
    {
        var database = await TestPostgres.NewDatabase();
        foreach (var point in new GeoPoint[] { new(90, 180), new(-90, -180), new(18.3, 73.7), new(-0.05, -0.1) })
        {
            Assert.Equal(
                [DonorCell.Of(point)],
                await TestPostgres.Query<int>(database, $"SELECT donor_cell({point.Latitude}, {point.Longitude})")
            );
            Assert.InRange(point.DistanceKm(DonorCell.CentreOf(DonorCell.Of(point))), 0, DonorCell.ReachKm);
        }

        Assert.Equal(
            [RunIds.StartOf(TestService.Start)],
            await TestPostgres.Query<Guid>(database, $"SELECT first_id_of('{Town.Date(0)}')")
        );
    }

    [Fact]
    public async Task SQL_and_the_service_agree_on_blood_groups_and_distances()
    {
        var database = await TestPostgres.NewDatabase();
        var groups = Enum.GetValues<BloodGroup>();
        var suiting = await TestPostgres.Query<string>(
            database,
            $"""
            SELECT product || ' ' || donor || ' ' || patient
            FROM generate_series(0, {groups.Length - 1}) AS donor, generate_series(0, {groups.Length - 1}) AS patient,
                unnest(ARRAY['whole', 'plasma', 'platelets']) AS product
            WHERE blood_suits(donor::smallint, ARRAY[patient::smallint], product)
            ORDER BY product_number(product), donor, patient
            """
        );
        var distance = await TestPostgres.Query<double>(database, "SELECT distance_km(18.5, 179.9, -33.9, -70.6)");

        Assert.Equal(
            from product in Enum.GetValues<Product>()
            from donor in groups
            from patient in groups
            where BloodCompatibility.CanGive(donor, patient, product)
            select $"{product.ToText()} {(int)donor} {(int)patient}",
            suiting
        );
        Assert.Equal(new GeoPoint(18.5, 179.9).DistanceKm(new(-33.9, -70.6)), distance[0], 1e-6);
        Assert.Equal([0], await TestPostgres.Query<double>(database, "SELECT distance_km(5e-324, 1e-200, 0, 0)"));
    }
}

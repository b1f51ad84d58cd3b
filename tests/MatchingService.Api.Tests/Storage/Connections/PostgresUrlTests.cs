using MatchingService.Api.Host;
using MatchingService.Core;
using MatchingService.Storage.Connections;
using Npgsql;

namespace MatchingService.Api.Tests.Storage.Connections;

public class PostgresUrlTests
{
    [Theory]
    [InlineData(
        "postgres://user:p%40ss@host/db?sslmode=require",
        "Host=host;Username=user;Password=p@ss;Database=db;SSL Mode=Require"
    )]
    [InlineData(
        "postgresql://u.ref:a+b;c@d@host:6543/my%20db",
        "Host=host;Port=6543;Username=u.ref;Password='a+b;c@d';Database=my db"
    )]
    [InlineData("postgres://[::1]:5433", "Host=::1;Port=5433")]
    [InlineData(
        "postgres://a:1,b:2/db?target_session_attrs=read-write",
        "Host=a:1,b:2;Database=db;Target Session Attributes=read-write"
    )]
    [InlineData(
        "postgres:///db?host=/cloudsql/p:r:i&user=me@corp",
        "Database=db;Host=/cloudsql/p:r:i;Username=me@corp"
    )]
    [InlineData(
        "postgres://h?sslmode=verify-full&channel_binding=require",
        "Host=h;SSL Mode=VerifyFull;Channel Binding=Require"
    )]
    [InlineData(
        "postgres://h?sslmode=require&sslrootcert=/ca.pem",
        "Host=h;SSL Mode=VerifyCA;Root Certificate=/ca.pem"
    )]
    [InlineData("postgres://h?sslrootcert=system", "Host=h;SSL Mode=VerifyFull")]
    [InlineData(
        "postgres://h?options=-c%20work_mem%3D8MB&connect_timeout=9",
        "Host=h;Options=-c work_mem=8MB;Timeout=9"
    )]
    [InlineData(
        "postgres://h?schema=staging&maximum_pool_size=12&ssl=true",
        "Host=h;Search Path=staging;Maximum Pool Size=12;SSL Mode=Require"
    )]
    public void A_URL_means_what_its_keywords_do(string url, string keywords) =>
        Assert.Equal(Sorted(ConnectionText.Parse(keywords)), Sorted(ConnectionText.Parse(url)));

    [Theory]
    [InlineData("postgres://user:sec/ret@host/db", "%2F")]
    [InlineData("postgres://user:1/x?secret@host/db", "unknown parameter")]
    [InlineData("postgres://user:secret@host/db?pgbouncer=true", "unknown parameter 'pgbouncer'")]
    [InlineData("postgres://user:secret@host/db?sslmode=sometimes", "bad value for 'sslmode'")]
    [InlineData("postgres://user:secret@host:99999999999/db", "bad value for 'port'")]
    [InlineData("postgres://user:secret@host/db?target_session_attrs=standby", "must write")]
    [InlineData("postgres://user:secret@host/db?sslcrl=/revoked.pem", "unknown parameter 'sslcrl'")]
    [InlineData("postgres://user:secret@/db", "no host")]
    [InlineData("mysql://user:secret@host/db", "postgres://USER")]
    public void A_bad_one_is_refused_with_the_cause_and_without_the_password(string url, string cause)
    {
        var message = Assert.Throws<BadInputException>(() => ConnectionText.Parse(url)).Message;

        Assert.Contains(cause, message);
        Assert.DoesNotContain("secret", message);
    }

    [Theory]
    [InlineData("{server}/{db}?target_session_attrs=read-write")]
    [InlineData("{server},{server}/{db}?target_session_attrs=read-write&load_balance_hosts=random")]
    [InlineData("{server},{server}/{db}")]
    [InlineData("{server}/{db}?keepalives=1&keepalives_interval=5&keepalives_count=3&tcp_user_timeout=9000")]
    [InlineData("{server}/{db}?fallback_application_name=a&client_encoding=auto&sslsni=1&require_auth=scram-sha-256")]
    public async Task What_libpq_takes_connects(string rest)
    {
        var server = new NpgsqlConnectionStringBuilder(await TestPostgres.NewDatabase(empty: true));
        var url = $"postgres://{server.Username}:{server.Password}@{rest}"
            .Replace("{server}", $"{server.Host}:{server.Port}")
            .Replace("{db}", server.Database);

        await using var database = await MatchingService.Storage.Database.ConnectAsync(url, 4, 4, TextWriter.Null);

        await using var connection = database.Source.CreateConnection();
        Assert.Equal(
            [server.Database],
            await TestPostgres.Query<string>(connection, "SELECT current_database()::text")
        );
    }

    [Fact]
    public async Task The_service_starts_on_a_URL_with_an_escaped_password()
    {
        var database = await TestPostgres.NewDatabase();
        var role = await TestRole.Create(database, "GRANT matching TO {role}");
        var server = new NpgsqlConnectionStringBuilder(database);
        var url =
            $"postgres://{role.Name}:{Uri.EscapeDataString(TestRole.Password)}"
            + $"@{server.Host}:{server.Port}/{server.Database}?sslmode=prefer";

        await using var service = await TestService.On(
            database,
            new Launch { Role = ProcessRole.Api },
            ("ConnectionStrings:Matching", url)
        );
        await service.Api.AddDonor("d");

        Assert.Equal(["d"], await service.Query<string>("SELECT id FROM donors"));
    }

    private static string[] Sorted(NpgsqlConnectionStringBuilder settings) =>
        [.. settings.Select(setting => $"{setting.Key}={setting.Value}").Order()];
}

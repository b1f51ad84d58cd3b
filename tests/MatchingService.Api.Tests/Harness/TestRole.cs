using Npgsql;

namespace MatchingService.Testing;

/// <summary>A role that can log in, and has only the rights that a test gives it.</summary>
internal sealed record TestRole(string Name, string ConnectionString)
{
    public const string Password = "p@ss/w:rd?%";

    /// <param name="grants">Run as the superuser, with {role} and {db} standing for the names.</param>
    public static async Task<TestRole> Create(string database, string grants)
    {
        var login = new NpgsqlConnectionStringBuilder(database)
        {
            Username = $"role_{Guid.NewGuid():N}",
            Password = Password,
        };
        await TestPostgres.Query<int>(
            database,
            $"CREATE ROLE {login.Username} LOGIN PASSWORD '{Password}'; "
                + grants.Replace("{role}", login.Username).Replace("{db}", login.Database)
        );
        return new TestRole(login.Username, login.ConnectionString);
    }
}

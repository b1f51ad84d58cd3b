#if DEBUG
using Microsoft.EntityFrameworkCore.Design;
using Npgsql;

namespace MatchingService.Storage;

/// <summary>Lets <c>dotnet ef migrations add</c> read the model. It never connects.</summary>
internal sealed class DesignTimeDb : IDesignTimeDbContextFactory<MatchingDb>
{
    public MatchingDb CreateDbContext(string[] args)
    {
        var options = new DbContextOptionsBuilder<MatchingDb>();
        MatchingDb.Configure(options, NpgsqlDataSource.Create("Host=localhost"));
        return new MatchingDb(options.Options);
    }
}
#endif

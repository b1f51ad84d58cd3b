using System.Linq.Expressions;
using MatchingService.Storage.Records;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Query;

namespace MatchingService.Storage;

/// <summary>
/// Hides other regions' rows from a caller who has regions. Every record with a <c>RegionId</c> is filtered, in every
/// LINQ query. SQL that is written by hand is not, and neither is a record without that column.
/// </summary>
internal static class RegionFilters
{
    public static void FilterByRegion(this ModelBuilder model, MatchingDb db)
    {
        // EF Core puts the context that runs a query in the place of this one.
        Expression<Func<MatchingDb, string, bool>> reaches = (context, id) => context.Caller.Regions!.Contains(id);
        foreach (var entity in model.Model.GetEntityTypes())
        {
            var name = entity.ClrType == typeof(Region) ? nameof(Region.Id) : nameof(Donor.RegionId);
            if (entity.FindProperty(name) is not null)
            {
                var row = Expression.Parameter(entity.ClrType);
                var replacer = new ReplacingExpressionVisitor(
                    reaches.Parameters,
                    [Expression.Constant(db), Expression.Property(row, name)]
                );
                entity.SetQueryFilter(Expression.Lambda(replacer.Visit(reaches.Body), row));
            }
        }
    }

    public static bool FiltersByRegion(this IModel model) =>
        model.FindEntityType(typeof(Region))!.GetDeclaredQueryFilters().Count > 0;

    /// <summary>Keeps a second model for scoped callers, so that the filters cost all others nothing.</summary>
    internal sealed class ModelKeys : IModelCacheKeyFactory
    {
        public object Create(DbContext context, bool designTime) => (((MatchingDb)context).Caller.IsScoped, designTime);
    }
}

using System.Linq.Expressions;
using System.Text.Json;
using MatchingService.Core;
using MatchingService.Core.Graphs;
using MatchingService.Core.Supply;
using MatchingService.Storage.Formats;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace MatchingService.Storage;

internal static class ColumnConventions
{
    /// <summary>
    /// Stores the value as jsonb. Changes are seen by reference, so assign a new value and never edit one in place.
    /// </summary>
    public static void AsJson<T>(this PropertyBuilder<T> property) =>
        property
            .HasColumnType("jsonb")
            .HasConversion(
                value => JsonSerializer.Serialize(value, StoredJson.Options),
                text => JsonSerializer.Deserialize<T>(text, StoredJson.Options)!
            );

    public static EntityTypeBuilder<T> BelongsTo<T, TOwner>(
        this EntityTypeBuilder<T> entity,
        Expression<Func<T, object?>> key
    )
        where T : class
        where TOwner : class
    {
        entity.HasOne<TOwner>().WithMany().HasForeignKey(key).OnDelete(DeleteBehavior.Restrict);
        return entity;
    }

    /// <summary>
    /// Enums are lower-case text, and text sorts by its bytes, so ids order alike in every database locale.
    /// </summary>
    public static void ApplyColumnConventions(this ModelBuilder model)
    {
        foreach (var property in model.Model.GetEntityTypes().SelectMany(entity => entity.GetProperties()))
        {
            var type = Nullable.GetUnderlyingType(property.ClrType) ?? property.ClrType;
            if (type.IsEnum && type != typeof(BloodGroup) && type != typeof(StockGroup))
            {
                property.SetValueConverter(typeof(EnumAsText<>).MakeGenericType(type));
                property.SetCollation("C");
            }
            else if (property.ClrType == typeof(string) && property.FindAnnotation("Relational:ColumnType") is null)
            {
                property.SetCollation("C");
            }
        }
    }

    private sealed class EnumAsText<T>()
        : ValueConverter<T, string>(value => value.ToText(), text => Enum.Parse<T>(text, true))
        where T : struct, Enum;
}

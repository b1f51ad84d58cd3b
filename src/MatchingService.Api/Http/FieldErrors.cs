using System.Globalization;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Http;

/// <summary>Collects what is wrong with a request, so that one answer names every field and cause.</summary>
internal sealed class FieldErrors
{
    private const int MaxListed = 100;

    private readonly Dictionary<string, string[]> errors = [];

    public bool Any => errors.Count > 0;

    /// <param name="cause">The rest of a sentence that starts with the field's name.</param>
    public FieldErrors Add(string field, string cause)
    {
        if (errors.Count < MaxListed)
        {
            errors[field] = [.. errors.GetValueOrDefault(field, []), cause];
        }

        return this;
    }

    /// <summary>Drops the errors of the fields that a PUT left out, so that no stored value can stop a change.</summary>
    public FieldErrors OfGiven<T>(Changes<T> changes)
        where T : class
    {
        foreach (var field in errors.Keys.Where(field => !changes.Gives(field.Split('.', '[')[0])).ToList())
        {
            errors.Remove(field);
        }

        return this;
    }

    public FieldErrors Require(bool holds, string field, string cause) => holds ? this : Add(field, cause);

    public FieldErrors Range(string field, double? value, double min, double max) =>
        value is null || (value >= min && value <= max)
            ? this
            : Add(field, string.Create(CultureInfo.InvariantCulture, $"must be from {min} to {max}, not {value}"));

    public FieldErrors Id(string field, string id) => Limits.IdFault(id) is { } fault ? Add(field, fault) : this;

    public FieldErrors Text(string field, string? text, int maxLength) =>
        Require(text is null || text.Length <= maxLength, field, $"must have at most {maxLength} characters");

    public FieldErrors Location(double latitude, double longitude) =>
        Range("latitude", latitude, -90, 90).Range("longitude", longitude, -180, 180);

    public FieldErrors Dates(DateOnly? from, DateOnly? to) => Require(!(from > to), "from", "must not be after to");

    public FieldErrors Attributes(IReadOnlyDictionary<string, double>? attributes)
    {
        Require(
            attributes is not { Count: > Limits.MaxAttributes },
            "attributes",
            $"must have at most {Limits.MaxAttributes} entries"
        );
        foreach (var (name, value) in attributes ?? new Dictionary<string, double>())
        {
            Id($"attributes.{name}", name).Range($"attributes.{name}", value, -1e38, 1e38);
        }

        return this;
    }

    public FieldErrors Categories(
        IReadOnlyDictionary<string, string>? categories,
        IReadOnlyDictionary<string, double>? attributes
    )
    {
        Require(
            categories is not { Count: > Limits.MaxAttributes },
            "categories",
            $"must have at most {Limits.MaxAttributes} entries"
        );
        foreach (var (name, text) in categories ?? new Dictionary<string, string>())
        {
            var field = $"categories.{name}";
            Id(field, name)
                .Require(text is not null, field, "must not be null")
                .Text(field, text, Limits.MaxCategoryLength)
                .Require(attributes?.ContainsKey(name) != true, field, "must not also be among the attributes");
        }

        return this;
    }

    public FieldErrors Batch<T>(IReadOnlyList<T?> items)
        where T : class =>
        Require(
                items.Count <= Limits.MaxBatchSize,
                "body",
                $"must have at most {Limits.MaxBatchSize} items, not {items.Count}"
            )
            .Require(items.All(item => item is not null), "body", "must not hold null items");

    public ValidationProblem ToProblem() =>
        TypedResults.ValidationProblem(
            errors,
            detail: string.Join(
                ' ',
                errors.SelectMany(field => field.Value.Select(cause => $"{field.Key} {cause}.")).Take(5)
            ),
            title: "The request is not valid."
        );
}

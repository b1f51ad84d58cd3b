using System.Reflection;
using Xunit.Sdk;
using Xunit.v3;

[assembly: TestCollectionOrderer(typeof(LongestFirst))]

namespace MatchingService.Testing;

/// <summary>Marks a class whose tests take long together, or wait for a real clock.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class StartsEarlyAttribute : Attribute;

/// <summary>A class's tests run in turn. A long class that started last would end the run alone, on idle cores.</summary>
internal sealed class LongestFirst : ITestCollectionOrderer
{
    private static readonly Type[] Early = Array.FindAll(typeof(LongestFirst).Assembly.GetTypes(), type =>
        type.IsDefined(typeof(StartsEarlyAttribute))
    );

    public IReadOnlyCollection<T> OrderTestCollections<T>(IReadOnlyCollection<T> testCollections)
        where T : ITestCollection =>
        [
            .. testCollections.OrderByDescending(collection =>
                Early.Any(type => collection.TestCollectionDisplayName.Split(' ').Contains(type.FullName))
            ),
        ];
}

using MatchingService.Storage.Formats;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace MatchingService.Api.Host.OpenApi;

/// <summary>Describes the body of a PUT by the fields of the record that it changes.</summary>
internal sealed class ChangesAsRecords(ISerializerDataContractResolver inner) : ISerializerDataContractResolver
{
    public DataContract GetDataContractForType(Type type) =>
        inner.GetDataContractForType(ChangesConverter.RecordOf(type) ?? type);
}

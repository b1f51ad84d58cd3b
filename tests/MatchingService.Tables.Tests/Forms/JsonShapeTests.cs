using MatchingService.Core;
using static MatchingService.Tables.Tests.Files;

namespace MatchingService.Tables.Tests.Forms;

public class JsonShapeTests
{
    [Theory]
    [InlineData("""[["id","city","lat"],["007","Pune",18.5],[8,null,27.1]]""")]
    [InlineData("""[["Donors"],[],["id","city","lat"],["007","Pune","18,5"],[8,"",27.1]]""")]
    [InlineData("""{"range":"A1:C3","values":[["id","lat","city"],["007",18.5,"Pune"],["8",27.1]]}""")]
    [InlineData("""{"columns":["id","city","lat"],"index":[0,1],"data":[["007","Pune",18.5],[8,null,27.1]]}""")]
    [InlineData("""{"007":{"city":"Pune","lat":18.5},"gone":null,"8":{"lat":27.1}}""")]
    [InlineData("""{"0":{"donor id":"007","city":"Pune","lat":18.5},"1":{"donor id":8,"lat":27.1}}""")]
    [InlineData("""{"count":2,"errors":[],"donors":{"007":{"city":"Pune","lat":18.5},"8":{"lat":27.1}}}""")]
    [InlineData("""{"meta":{"city":"all"},"donors":{"007":{"city":"Pune","lat":18.5},"8":{"lat":27.1}}}""")]
    public void Arrays_and_keyed_objects_read_like_a_list_of_records(string file) =>
        Assert.Equal([("007", "Pune", 18.5, null), ("8", null, 27.1, null)], Places(Utf8(file)));

    [Theory]
    [InlineData("""[["id","city"],["1","Pune","Agra"]]""", "Row 2: The row has 3 cells")]
    [InlineData("""[["id","city"],{"id":1}]""", "Row 2: The row is not a JSON array")]
    [InlineData("""[["id","city"],[1,{"name":"Pune"}]]""", "Cell 2 is a JSON object")]
    [InlineData("""{"id":{"0":"a"},"city":{"0":"Pune"}}""", "orient='records'")]
    [InlineData("""{"donors":{"a":{"lat":1}},"banks":{"b":{"lat":2}}}""", "'donors', 'banks'. Choose one")]
    [InlineData("```json\n[[\"id\"],[1]]\n```", "code fence")]
    [InlineData("BEGIN:VCALENDAR\nEND:VCALENDAR", "is a calendar")]
    public void A_shape_that_cannot_be_read_is_refused_with_its_cause(string file, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Places(Utf8(file))).Message);

    [Fact]
    public void A_keyed_object_larger_than_the_buffer_is_read_whole()
    {
        var ids = Enumerable.Range(0, 20_000).Select(id => $"donor-{id}").ToList();
        var records = ids.Select(id => $"\"{id}\":{{\"lat\":1}}");

        Assert.Equal(ids, Places(Utf8($"{{{string.Join(',', records)}}}")).Select(row => row.Id));
    }
}

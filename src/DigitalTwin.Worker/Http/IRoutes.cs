namespace DigitalTwin.Worker.Http;

/// <summary>Some of what is served. Each has a line in <see cref="HttpServices"/>.</summary>
internal interface IRoutes
{
    void Map(IEndpointRouteBuilder web);
}

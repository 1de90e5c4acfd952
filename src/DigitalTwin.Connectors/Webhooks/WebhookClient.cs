using System.Globalization;
using System.Net;
using System.Net.Http.Headers;
using System.Text;

namespace DigitalTwin.Connectors.Webhooks;

/// <summary>Why a webhook was not taken.</summary>
/// <param name="Reason">The end of a sentence about the receiver.</param>
/// <param name="IsOfMessage">Whether the receiver answered, and may well take other messages.</param>
/// <param name="IsGone">Whether it has asked for no more.</param>
internal sealed record WebhookFailure(string Reason, bool IsOfMessage = false, TimeSpan? RetryAfter = null, bool IsGone = false);

/// <summary>Signs and posts webhooks. It follows no redirect, so nothing goes to an address that is not configured.</summary>
internal sealed class WebhookClient(TimeProvider time) : IDisposable
{
    /// <summary>The shortest that Standard Webhooks recommends.</summary>
    public static readonly TimeSpan Timeout = TimeSpan.FromSeconds(15);

    private readonly HttpClient _http = new(
        new SocketsHttpHandler { AllowAutoRedirect = false, UseCookies = false, PooledConnectionLifetime = TimeSpan.FromMinutes(5) })
    {
        Timeout = Timeout,
        DefaultRequestHeaders = { UserAgent = { new ProductInfoHeaderValue("DigitalTwin", null) } },
    };

    /// <returns>Null if it was taken.</returns>
    public async Task<WebhookFailure?> PostAsync(WebhookOptions receiver, WebhookMessage message, CancellationToken stop)
    {
        try
        {
            if (WebhookSignature.KeyOf(Secret.Read(receiver.Secret, receiver.SecretFile)!) is not { } key)
            {
                return new($"has a SecretFile that does not hold {WebhookSignature.Expected}");
            }

            using var request = Request(new Uri(receiver.Url.Trim()), message, key);
            using var response = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, stop);
            return response.IsSuccessStatusCode ? null : Failure(response);
        }
        catch (Exception failure) when (failure is HttpRequestException or IOException or UnauthorizedAccessException)
        {
            return new($"cannot be sent to: {failure.GetBaseException().Message.TrimEnd('.')}");
        }
        catch (OperationCanceledException) when (!stop.IsCancellationRequested)
        {
            return new($"gave no answer in {Timeout.TotalSeconds} s");
        }
    }

    public void Dispose() => _http.Dispose();

    private HttpRequestMessage Request(Uri url, WebhookMessage message, byte[] key)
    {
        var timestamp = time.GetUtcNow().ToUnixTimeSeconds().ToString(CultureInfo.InvariantCulture);
        var signature = WebhookSignature.Of(message, timestamp, key);
        var login = url.UserInfo is "" ? null : Convert.ToBase64String(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(url.UserInfo)));
        var request = new HttpRequestMessage(HttpMethod.Post, url)
        {
            Content = new ByteArrayContent(message.Body) { Headers = { ContentType = new("application/json") } },
            Headers = { { "webhook-id", message.Id }, { "webhook-timestamp", timestamp }, { "webhook-signature", signature } },
        };
        request.Headers.Authorization = login is null ? null : new("Basic", login);
        return request;
    }

    private WebhookFailure Failure(HttpResponseMessage response)
    {
        var (status, retryAfter) = (response.StatusCode, response.Headers.RetryAfter);
        var isOverloaded = status is HttpStatusCode.TooManyRequests or HttpStatusCode.BadGateway or HttpStatusCode.ServiceUnavailable
            or HttpStatusCode.GatewayTimeout;
        var hint = (int)status is >= 300 and < 400 ? ", a redirect, which is not followed" : "";
        return new($"answered {(int)status}{hint}", !isOverloaded && retryAfter is null, retryAfter?.Delta ?? retryAfter?.Date - time.GetUtcNow())
        {
            IsGone = status == HttpStatusCode.Gone,
        };
    }
}

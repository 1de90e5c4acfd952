using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;

namespace DigitalTwin.Connectors.Mqtt;

/// <summary>The certificates of one connection: which the broker must have, which the worker shows, and what was wrong.</summary>
internal sealed class BrokerTrust(MqttOptions options)
{
    /// <summary>Why the broker's certificate was refused. The TLS error alone does not say.</summary>
    public string? Objection { get; private set; }

    public void Configure(MqttClientTlsOptionsBuilder tls)
    {
        var authorities = new X509Certificate2Collection();
        if (options.CaFile is { } file)
        {
            authorities.ImportFromPemFile(file);
            if (authorities.Count == 0)
            {
                throw new IOException($"Mqtt:CaFile {file} holds no PEM certificate.");
            }
        }

        tls.UseTls().WithRevocationMode(X509RevocationMode.NoCheck).WithCertificateValidationHandler(offer => Accepts(offer, authorities));
        if (options.CertificateFile is { } own)
        {
            tls.WithClientCertificates(new[] { Load(own) });
        }
    }

    private X509Certificate2 Load(string file)
    {
        if (!File.ReadAllText(file).Contains("-----BEGIN", StringComparison.Ordinal))
        {
            return X509CertificateLoader.LoadPkcs12FromFile(file, options.KeyPassword);
        }

        using var pem = options.KeyPassword is { } password
            ? X509Certificate2.CreateFromEncryptedPemFile(file, password, options.KeyFile)
            : X509Certificate2.CreateFromPemFile(file, options.KeyFile);

        // Windows cannot use a key from PEM until it has been through PKCS#12.
        return X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
    }

    private bool Accepts(MqttClientCertificateValidationEventArgs offer, X509Certificate2Collection authorities)
    {
        Objection = !options.VerifyCertificate ? null
            : offer.Certificate is not X509Certificate2 certificate ? "it showed no certificate."
            : ChainFault(offer, certificate, authorities) is { } fault
                ? $"its certificate, issued by '{certificate.Issuer}', is not trusted ({fault}). Name your plant's authority in Mqtt:CaFile."
            : offer.SslPolicyErrors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch)
                ? $"its certificate is for '{certificate.GetNameInfo(X509NameType.DnsName, forIssuer: false)}', and Mqtt:Host is '{options.Host}'."
            : null;
        return Objection is null;
    }

    private static string? ChainFault(MqttClientCertificateValidationEventArgs offer, X509Certificate2 certificate, X509Certificate2Collection authorities)
    {
        static string Faults(X509Chain? chain) => string.Join(", ", chain?.ChainStatus.Select(status => status.StatusInformation.Trim()) ?? []);

        if (authorities.Count == 0)
        {
            return offer.SslPolicyErrors.HasFlag(SslPolicyErrors.RemoteCertificateChainErrors) ? Faults(offer.Chain) : null;
        }

        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.ApplicationPolicy.Add(new System.Security.Cryptography.Oid("1.3.6.1.5.5.7.3.1", "Server authentication"));
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.ExtraStore.AddRange(offer.Chain?.ChainPolicy.ExtraStore ?? []);
        return chain.Build(certificate) ? null : Faults(chain);
    }
}

import { bytesToHex } from '@noble/hashes/utils.js';
import { base64 } from '@scure/base';
import { ObjectIdentifier } from 'asn1js';
import { Certificate, ContentInfo, ExtKeyUsage, SignedData, TSTInfo } from 'pkijs';
import { VerificationFailure, show } from './failure.js';

const OID = {
  data: '1.2.840.113549.1.7.1',
  contentType: '1.2.840.113549.1.9.3',
  tstInfo: '1.2.840.113549.1.9.16.1.4',
  sha256: '2.16.840.1.101.3.4.2.1',
  commonName: '2.5.4.3',
  extendedKeyUsage: '2.5.29.37',
  timeStamping: '1.3.6.1.5.5.7.3.8',
};

const invalid = (why: string) =>
  new VerificationFailure('STRICT_TSA_SIGNATURE_INVALID', `The timestamp token ${why}.`);

function readCertificates(pem: string): Certificate[] {
  try {
    const blocks = [...pem.matchAll(/-----BEGIN CERTIFICATE-----([^-]*)-----END CERTIFICATE-----/g)];
    const read = (text = '') => Certificate.fromBER(new Uint8Array(base64.decode(text.replace(/\s/g, ''))));
    if (blocks.length > 0) return blocks.map(([, text]) => read(text));
  } catch {
    // Reported below, like a bundle with nothing in it.
  }
  throw new VerificationFailure('STRICT_TSA_UNTRUSTED', 'The CA bundle is not a list of PEM certificates.');
}

/** An RFC 3161 token. This module is heavy, so it is loaded only when evidence holds one. */
export class TimestampToken {
  readonly time: Date;
  readonly imprint: string;
  private readonly signed: SignedData;
  private readonly info: TSTInfo;

  /** Throws if `der` is not a token. */
  constructor(der: Uint8Array) {
    this.signed = new SignedData({ schema: ContentInfo.fromBER(new Uint8Array(der)).content as unknown });
    this.info = TSTInfo.fromBER(this.signed.encapContentInfo.eContent?.getValue() ?? new ArrayBuffer(0));
    this.time = new Date(this.info.genTime.toISOString());
    this.imprint = bytesToHex(this.info.messageImprint.hashedMessage.valueBlock.valueHexView);
    // For a token, pkijs would ask for the stamped data, and an anchor gives only its hash. So the imprint
    // and the signed content type are checked here, and pkijs checks the rest as it would any signed message.
    this.signed.encapContentInfo.eContentType = OID.data;
  }

  /** Checks the signature against the token's own certificate, and gives that certificate's name. */
  async checkSignature(): Promise<string> {
    if (this.info.messageImprint.hashAlgorithm.algorithmId !== OID.sha256)
      throw invalid('does not stamp a SHA-256 hash');
    const attributes = this.signed.signerInfos[0]?.signedAttrs?.attributes ?? [];
    const type: unknown = attributes.find((each) => each.type === OID.contentType)?.values?.[0];
    if (!(type instanceof ObjectIdentifier) || type.getValue() !== OID.tstInfo)
      throw invalid('is not signed as a timestamp');
    if (!this.signed.certificates?.length) throw invalid("does not hold its signer's certificate");

    const outcome = await this.signed.verify({ signer: 0, extendedMode: true }).catch(() => undefined);
    const certificate = outcome?.signatureVerified ? outcome.signerCertificate : undefined;
    if (!certificate) throw invalid('has a signature that its certificate did not make');
    const usage: unknown = certificate.extensions?.find(
      (each) => each.extnID === OID.extendedKeyUsage,
    )?.parsedValue;
    if (!(usage instanceof ExtKeyUsage) || !usage.keyPurposes.includes(OID.timeStamping)) {
      throw invalid('is signed by a certificate that is not for timestamping');
    }
    if (!(certificate.notBefore.value <= this.time && this.time <= certificate.notAfter.value)) {
      throw invalid('is dated outside the life of its certificate');
    }
    const names = certificate.subject.typesAndValues;
    return show((names.find((each) => each.type === OID.commonName) ?? names[0])?.value.valueBlock.value);
  }

  /** Checks that the signer's certificate led to one of those in `pem` when the token was made. */
  async checkAuthority(pem: string): Promise<void> {
    const options = {
      signer: 0,
      checkChain: true,
      checkDate: this.time,
      trustedCerts: readCertificates(pem),
    };
    if (!(await this.signed.verify(options).catch(() => false))) {
      const message = "The timestamp authority's certificate does not lead to one in the CA bundle.";
      throw new VerificationFailure('STRICT_TSA_UNTRUSTED', message);
    }
  }
}

import type { Category } from '../model/flow.ts';
import { words } from '../support/text.ts';

/**
 * The words in which a name of sensitive data ends. A hyphen parts two words, which may also be written as one.
 * docs/flow.md lists them for users.
 */
export const SENSITIVE_WORDS: Readonly<Record<Category, readonly string[]>> = {
  credentials: words(`password passwd passphrase passcode secret credential token jwt api-key access-key secret-key
    private-key signing-key encryption-key session-key master-key license-key authorization cookie otp totp
    recovery-code backup-code mnemonic seed-phrase connection-string`),
  personal: words(`email email-address phone phone-number mobile-number telephone ssn social-security-number
    national-id passport-number drivers-license tax-id date-of-birth birth-date birthday dob first-name last-name
    maiden-name surname home-address street-address billing-address shipping-address postal-address
    mailing-address`),
  financial: words(`card-number credit-card debit-card cc-number cvv cvc card-expiry iban account-number bank-account
    routing-number sort-code salary credit-score`),
  health: words(`diagnosis diagnoses medication prescription allergy allergies blood-type blood-pressure
    medical-record medical-record-number medical-history health-record lab-result insurance-number patient-name`),
};

/** After such a name they leave it what it is, as in `passwordHash`. */
export const NEUTRAL_ENDINGS: readonly string[] = words('value val str string text plain raw hash header digits list');

/** Before such a name they make it a flag, a count or an action, as in `hasPassword`. */
export const OTHER_BEGINNINGS: readonly string[] =
  words(`is has have had was are can should must will did does need needs
  require requires use uses allow allows enable enabled disable show hide include exclude with without no not missing
  num count total min max masked redacted obfuscated anonymized truncated fake dummy example mock placeholder
  on handle send sent validate verify check set forgot reset resend notify remember invalid wrong incorrect`);

/** Before such a name they ask for the data, as in `getPassword()`. */
export const GETTERS: readonly string[] = words('get read fetch load decrypt');

/** A token is a credential only when it stands alone or after one of these, and alone not in a lexer. */
export const TOKEN_KINDS: readonly string[] =
  words(`access refresh auth authentication authorization api bearer session id
  jwt oauth secret security reset verification invite bot personal private admin user service github gitlab slack npm`);

/** Names that mark a file as a lexer or a parser. */
export const LEXER_SIGNS: readonly string[] = words(`lexer tokenize tokenise tokenType tokenKind token.type token.kind
  token_type( nextToken( next_token( peekToken peek_token SyntaxKind TokenStream Token::`);

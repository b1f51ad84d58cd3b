openapi: 3.0.4
info:
  title: MatchingService
  description: "Chooses which place each opted-in blood donor hears about, each day.\n\nPress **Authorize** and paste a key. Then load recipients and donors, call `POST /match/today`, send the\nnotifications, report actions to `POST /feedback`, and watch `GET /metrics/fairness`.\n\nUntil you train or upload a model, weights come from a starter model that was made from synthetic data and has seen no real donor.\n\nErrors are RFC 9457 problem details. Bad input changes nothing, and every write is safe to retry."
  license:
    name: MIT
    url: https://opensource.org/license/mit
  version: '1'
servers:
  - url: /
paths:
  /keys/self:
    get:
      tags:
        - Access
      summary: Read the caller's own role and regions
      description: 'Roles: viewer, pipeline, admin.'
      operationId: GetOwnKey
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OwnKey'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /audit:
    get:
      tags:
        - Access
      summary: 'List the audit trail, latest first'
      description: "Changes to regions, stock, experiments, appeals, models, keys and webhooks, and each run, import, export, pause, opt-out, opt-in and erasure. It holds no secret and no donor's id.\n\nRoles: admin."
      operationId: ListAuditEntries
      parameters:
        - name: action
          in: query
          description: 'Only this action, such as `region.update`.'
          schema:
            type: string
        - name: target
          in: query
          description: 'Only this target, such as `regions/default`.'
          schema:
            type: string
        - name: keyId
          in: query
          description: Only what this key did.
          schema:
            type: string
        - name: from
          in: query
          description: 'The first date, in UTC.'
          schema:
            type: string
            format: date
        - name: to
          in: query
          description: 'The last date, in UTC.'
          schema:
            type: string
            format: date
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AuditEntryPage'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /keys:
    post:
      tags:
        - Access
      summary: Create a key
      description: "The answer shows the secret, this once. A key with `regions` reads and writes nothing outside them, and nothing that concerns the whole service. Each call makes another key.\n\nRoles: admin."
      operationId: CreateKey
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/KeyBody'
        required: true
      responses:
        '201':
          description: Created
          headers:
            Location:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NewKey'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    get:
      tags:
        - Access
      summary: 'List keys, without their secrets'
      description: "Revoked and expired keys stay listed, since the audit trail names them.\n\nRoles: admin."
      operationId: ListKeys
      parameters:
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/KeyPage'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/keys/{id}':
    get:
      tags:
        - Access
      summary: 'Read a key, without its secret'
      description: 'Roles: admin.'
      operationId: GetKey
      parameters:
        - name: id
          in: path
          description: The key's id.
          required: true
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Key'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    delete:
      tags:
        - Access
      summary: Revoke a key
      description: "It holds at once on every replica, and for good.\n\nRoles: admin."
      operationId: RevokeKey
      parameters:
        - name: id
          in: path
          description: The key's id.
          required: true
          schema:
            type: string
      responses:
        '204':
          description: No Content
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/keys/{id}/confirm':
    post:
      tags:
        - Access
      summary: Confirm a key that a restore has suspended
      description: "It then works again. Confirm only a key that was not revoked after the backup. A key that is revoked or expired stays so.\n\nRoles: admin."
      operationId: ConfirmKey
      parameters:
        - name: id
          in: path
          description: The key's id.
          required: true
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Key'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /appeals:
    get:
      tags:
        - Appeals
      summary: 'List appeals, latest first'
      description: 'Roles: viewer, pipeline, admin.'
      operationId: ListAppeals
      parameters:
        - name: region
          in: query
          description: Only this region's.
          schema:
            type: string
        - name: recipientId
          in: query
          description: Only this recipient's.
          schema:
            type: string
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AppealPage'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/appeals/{id}':
    get:
      tags:
        - Appeals
      summary: Read an appeal
      description: "The `ETag` header names this version of its terms, for the `If-Match` of a PUT.\n\nRoles: viewer, pipeline, admin."
      operationId: GetAppeal
      parameters:
        - name: id
          in: path
          description: The appeal's id.
          required: true
          schema:
            type: string
          example: appeal-1
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Appeal'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    put:
      tags:
        - Appeals
      summary: 'Make an appeal, or enlarge it'
      description: "Notifies the fewest donors whose weights add up to `actions`, best first. Their notifications can be claimed at once. The same body again adds nobody. Raising `actions`, `radiusKm` or `maxNotifications` adds donors until `expected` reaches `actions`.\n\nRoles: pipeline, admin."
      operationId: PutAppeal
      parameters:
        - name: id
          in: path
          description: Your own id for the appeal.
          required: true
          schema:
            type: string
          example: appeal-1
        - name: dryRun
          in: query
          description: 'Preview the answer and its notifications, and store nothing.'
          schema:
            type: boolean
        - name: confirmed
          in: query
          description: 'The most donors that this call may add, such as its preview''s. If it needs more, it adds none.'
          schema:
            type: integer
            format: int32
        - name: If-Match
          in: header
          description: 'The `ETag` from reading the record. If it has changed since, nothing is stored.'
          schema:
            type: string
        - name: If-None-Match
          in: header
          description: 'With `*`, it creates the record and never replaces one.'
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AppealRequest'
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Appeal'
        '201':
          description: Created
          headers:
            Location:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Appeal'
        '409':
          description: 'The recipient, the date, the groups or the categories differ, the appeal is closed, or it needs more donors than were confirmed.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '412':
          description: The appeal is not the version that a header asks for. Nothing was stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/appeals/{id}/close':
    post:
      tags:
        - Appeals
      summary: Close an appeal
      description: "Cancels what is unsent. A closed appeal takes no more donors, and cannot be opened again.\n\nRoles: pipeline, admin."
      operationId: CloseAppeal
      parameters:
        - name: id
          in: path
          description: The appeal's id.
          required: true
          schema:
            type: string
          example: appeal-1
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Appeal'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /bookings:
    get:
      tags:
        - Bookings
      summary: List bookings
      description: "In the order of their ids. Appointments that came as feedback are listed by `GET /feedback`.\n\nRoles: pipeline, admin."
      operationId: ListBookings
      parameters:
        - name: region
          in: query
          description: Only this region's.
          schema:
            type: string
        - name: donorId
          in: query
          description: Only this donor's.
          schema:
            type: string
        - name: recipientId
          in: query
          description: Only this recipient's.
          schema:
            type: string
        - name: from
          in: query
          description: The first date of a visit.
          schema:
            type: string
            format: date
        - name: to
          in: query
          description: The last date of a visit.
          schema:
            type: string
            format: date
        - name: status
          in: query
          description: 'Only those that are `booked`, `cancelled`, `noShow`, `deferred` or `donated`.'
          schema:
            type: string
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/BookingPage'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/bookings/{id}':
    get:
      tags:
        - Bookings
      summary: Read a booking
      description: 'Roles: pipeline, admin.'
      operationId: GetBooking
      parameters:
        - name: id
          in: path
          description: The booking's id.
          required: true
          schema:
            type: string
          example: booking-1
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Booking'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    put:
      tags:
        - Bookings
      summary: Create or change a booking
      description: "A field that is left out keeps its value. A live booking takes a slot, stops the donor's invitations, and cancels today's if it is unsent. A `donated` one is a donation. One that first arrives after an invitation to the same recipient is that invitation's meaningful action. One over the slots is stored, with a warning.\n\nRoles: pipeline, admin."
      operationId: PutBooking
      parameters:
        - name: id
          in: path
          description: Your own id for the booking.
          required: true
          schema:
            type: string
          example: booking-1
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/BookingBody'
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Booking'
        '201':
          description: Created
          headers:
            Location:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Booking'
        '204':
          description: 'The donor was erased, or the date is older than retention keeps. Only its donation or deferral is kept.'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    delete:
      tags:
        - Bookings
      summary: Delete a mistaken booking
      description: "Its slot, its donation and its credit go with it, unless feedback reported them too. A deferral stays. For a donor who called the visit off, set the status `cancelled` instead.\n\nRoles: pipeline, admin."
      operationId: DeleteBooking
      parameters:
        - name: id
          in: path
          description: 'The booking''s id. An unknown one is no error, unless the key has regions.'
          required: true
          schema:
            type: string
          example: booking-1
      responses:
        '204':
          description: No Content
        '404':
          description: 'The key has regions, and none of them has the booking.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /donors:
    get:
      tags:
        - Donors
      summary: List donors
      description: 'Roles: pipeline, admin.'
      operationId: ListDonors
      parameters:
        - name: region
          in: query
          description: Only this region's.
          schema:
            type: string
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DonorPage'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/donors/{id}':
    get:
      tags:
        - Donors
      summary: Read a donor
      description: "The `ETag` header names this version, for the `If-Match` of a PUT.\n\nRoles: pipeline, admin."
      operationId: GetDonor
      parameters:
        - name: id
          in: path
          description: The donor's id.
          required: true
          schema:
            type: string
          example: donor-1
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Donor'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    put:
      tags:
        - Donors
      summary: Create or change a donor
      description: "A field that is left out keeps its value, and null clears it. Today's unsent notification is cancelled by a pause, a deferral or a donation, and where a move or a change of blood group ends its edge.\n\nRoles: pipeline, admin."
      operationId: PutDonor
      parameters:
        - name: id
          in: path
          description: Your own id for the donor.
          required: true
          schema:
            type: string
          example: donor-1
        - name: If-Match
          in: header
          description: 'The `ETag` from reading the record. If it has changed since, nothing is stored.'
          schema:
            type: string
        - name: If-None-Match
          in: header
          description: 'With `*`, it creates the record and never replaces one.'
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DonorBody'
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Donor'
        '201':
          description: Created
          headers:
            Location:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Donor'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '412':
          description: The donor is not the version that a header asks for. Nothing was stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    delete:
      tags:
        - Donors
      summary: Erase a donor
      description: "Removes the donor with their notifications, features and feedback, and keeps the aggregates. Only a salted hash of the id stays, so that no import brings them back. A PUT does, with their bars and the K-day limit.\n\nRoles: pipeline, admin."
      operationId: EraseDonor
      parameters:
        - name: id
          in: path
          description: 'The donor''s id. An unknown one is no error, unless the key has regions.'
          required: true
          schema:
            type: string
          example: donor-2
      responses:
        '204':
          description: No Content
        '404':
          description: 'The key has regions, and the donor is not theirs. Nothing was erased.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/donors/{id}/opt-out':
    post:
      tags:
        - Donors
      summary: Opt a donor out
      description: "Cancels today's notification if it has not been sent. No PUT and no import ends an opt-out.\n\nRoles: pipeline, admin."
      operationId: OptOut
      parameters:
        - name: id
          in: path
          description: The donor's id.
          required: true
          schema:
            type: string
          example: donor-1
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Donor'
        '202':
          description: No donor has the id yet. The opt-out holds when they are loaded.
          headers:
            Location:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/HeldOptOut'
        '204':
          description: The donor was erased. The opt-out holds if their id comes back.
        '404':
          description: 'The key has regions, and the donor is not theirs. Nobody was opted out.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/donors/{id}/opt-in':
    post:
      tags:
        - Donors
      summary: Opt a donor in again
      description: 'Roles: pipeline, admin.'
      operationId: OptIn
      parameters:
        - name: id
          in: path
          description: The donor's id.
          required: true
          schema:
            type: string
          example: donor-1
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Donor'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/donors/{id}/candidates':
    get:
      tags:
        - Donors
      summary: 'See a donor''s edges, and why they are or are not due'
      description: "The compatible recipients in range, best first. A donor who is not due is scored as on their next due day.\n\nRoles: pipeline, admin."
      operationId: GetCandidates
      parameters:
        - name: id
          in: path
          description: The donor's id.
          required: true
          schema:
            type: string
          example: donor-1
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Candidates'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/donors/{id}/export':
    get:
      tags:
        - Donors
      summary: Export all that is held about a donor
      description: "It answers a donor's request for their own data, and is whole or refused. So a key with regions must reach every region that has notified the donor. Of an erased donor it shows the bars that are kept under their id's hash.\n\nRoles: pipeline, admin."
      operationId: ExportDonor
      parameters:
        - name: id
          in: path
          description: The donor's id.
          required: true
          schema:
            type: string
          example: donor-1
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DonorExport'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /experiments:
    get:
      tags:
        - Experiments
      summary: List experiments
      description: 'Roles: viewer, pipeline, admin.'
      operationId: ListExperiments
      parameters:
        - name: region
          in: query
          description: All regions unless given.
          schema:
            type: string
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ExperimentPage'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/experiments/{id}':
    get:
      tags:
        - Experiments
      summary: Read an experiment
      description: 'Roles: viewer, pipeline, admin.'
      operationId: GetExperiment
      parameters:
        - name: id
          in: path
          description: The experiment's id.
          required: true
          schema:
            type: string
          example: max-against-rand
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Experiment'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    put:
      tags:
        - Experiments
      summary: Create an experiment or change it
      description: "A region has one experiment at a time. Once a run may have used it, only `to` can change, so no donor ever changes arm.\n\nRoles: admin."
      operationId: PutExperiment
      parameters:
        - name: id
          in: path
          description: Your own id for the experiment.
          required: true
          schema:
            type: string
          example: spring-trial
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ExperimentBody'
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Experiment'
        '201':
          description: Created
          headers:
            Location:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Experiment'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '409':
          description: Conflict
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/experiments/{id}/stop':
    post:
      tags:
        - Experiments
      summary: Stop an experiment
      description: "The next run has the region's own policy and model. A run under way may finish with the arms, and feedback still counts.\n\nRoles: admin."
      operationId: StopExperiment
      parameters:
        - name: id
          in: path
          description: The experiment's id.
          required: true
          schema:
            type: string
          example: max-against-rand
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Experiment'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/experiments/{id}/report':
    get:
      tags:
        - Experiments
      summary: Compare an experiment's arms
      description: "Read it as often as you like: `low`, `high` and the verdict allow for that. The p-values hold for one look, planned in advance. Days inside the attribution window are pending, and no comparison uses them.\n\nRoles: viewer, admin."
      operationId: GetExperimentReport
      parameters:
        - name: id
          in: path
          description: The experiment's id.
          required: true
          schema:
            type: string
          example: max-against-rand
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ExperimentReport'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /feedback:
    post:
      tags:
        - Feedback
      summary: Report meaningful actions
      description: "A notification counts as one meaningful action, however many arrive and however late. Name it by the id from `POST /match/today`, or name the donor. A donation starts the donor's interval even with no notification. An action at another recipient than the notification's is not credited to it, and nor is one whose date was cancelled. An unknown id is a 404, and nothing of its batch is stored.\n\nRoles: pipeline, admin."
      operationId: PostFeedback
      requestBody:
        content:
          application/json:
            schema:
              oneOf:
                - $ref: '#/components/schemas/FeedbackBody'
                - type: array
                  items:
                    $ref: '#/components/schemas/FeedbackBody'
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FeedbackResult'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    get:
      tags:
        - Feedback
      summary: List feedback
      description: "In the order of the notifications' dates.\n\nRoles: pipeline, admin."
      operationId: ListFeedback
      parameters:
        - name: notificationId
          in: query
          description: Only this notification's.
          schema:
            type: string
            format: uuid
        - name: donorId
          in: query
          description: Only this donor's.
          schema:
            type: string
        - name: region
          in: query
          description: Only this region's.
          schema:
            type: string
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FeedbackPage'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    delete:
      tags:
        - Feedback
      summary: Take back a mistaken action
      description: "Name it by `notificationId`, or by `donorId` and `date`. The rates, the training labels and the donation interval go back to what the remaining feedback says. To correct a donation's date, take it back by that date, even where the donor list gave it, and report it again.\n\nRoles: pipeline, admin."
      operationId: TakeBackFeedback
      parameters:
        - name: action
          in: query
          description: The kind of action.
          required: true
          schema:
            type: string
          example: donation
        - name: notificationId
          in: query
          description: The notification that it was reported for.
          schema:
            type: string
            format: uuid
        - name: donorId
          in: query
          description: 'The donor, in place of the notification.'
          schema:
            type: string
          example: donor-1
        - name: date
          in: query
          description: 'With `donorId`: the action''s date in the region''s zone.'
          schema:
            type: string
            format: date
          example: '2062-03-01'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TakenBack'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /follow-ups:
    get:
      tags:
        - Follow-ups
      summary: List follow-ups
      description: "In the order in which they were made. Paging skips nothing while more are being made, and a cursor keeps its list's filters. One that lapsed and holds again is listed again, under the same id.\n\nRoles: pipeline, admin."
      operationId: ListFollowUps
      parameters:
        - name: region
          in: query
          description: Only this region's.
          schema:
            type: string
        - name: donorId
          in: query
          description: Only this donor's.
          schema:
            type: string
        - name: recipientId
          in: query
          description: Only those about this recipient.
          schema:
            type: string
        - name: visitDate
          in: query
          description: Only those about this date.
          schema:
            type: string
            format: date
        - name: kind
          in: query
          description: '`cancelled`, `moved`, `reminder` or `missed`.'
          schema:
            type: string
        - name: status
          in: query
          description: '`chosen`, `sent`, `failed` or `cancelled`. Those that lapsed are `cancelled`, and are listed only when asked for here.'
          schema:
            type: string
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FollowUpPage'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /follow-ups/claim:
    post:
      tags:
        - Follow-ups
      summary: Claim unsent follow-ups
      description: "Leases those that no other caller holds. One that is not acked before its lease ends is offered again under the same id, for as long as it is true. Cancellations and moves come first, and alone outside the sending hours.\n\nRoles: pipeline, admin."
      operationId: ClaimFollowUps
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ClaimBody'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FollowUpClaim'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /follow-ups/ack:
    post:
      tags:
        - Follow-ups
      summary: Report follow-ups as sent or failed
      description: "A failed one is not offered again. `sent` is final, and is taken even after a failure or a lapse.\n\nRoles: pipeline, admin."
      operationId: AckFollowUps
      requestBody:
        content:
          application/json:
            schema:
              type: array
              items:
                $ref: '#/components/schemas/Ack'
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AckResult'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /health/live:
    get:
      tags:
        - Health
      summary: Whether the process is up
      operationId: GetLiveness
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security: [ ]
  /health/ready:
    get:
      tags:
        - Health
      summary: 'Whether the database answers and has room, and models can be scored'
      operationId: GetReadiness
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security: [ ]
  /donors/import:
    post:
      tags:
        - Imports
      summary: Import donors from a file
      description: "Columns: `id`, `latitude`, `longitude`, any other field of a donor, `optedOut`, `isDeferred`, `isEligible`, `nextEligibleOn`, `status`, `abo`, `rh`, antigens and `attributes.NAME`. A missing column or cell keeps the stored value, so a list of ids with `optedIn` is enough to opt stored donors out. No import ends an opt-out, shortens a pause or a dated deferral, forgets a donation, or brings an erased donor back. The bars of a skipped row still hold.\n\nRoles: pipeline, admin."
      operationId: ImportDonors
      parameters:
        - name: onError
          in: query
          description: '`reject`, the default, stores nothing if any row is bad. `skip` stores the good rows.'
          schema:
            type: string
        - name: dryRun
          in: query
          description: 'Answers as the import would, and stores nothing.'
          schema:
            type: boolean
        - name: map
          in: query
          description: 'Which header holds which field, where the names differ: `id:Sr No,name:Blood Bank Name`.'
          schema:
            type: string
        - name: ignore
          in: query
          description: 'Headers to pass over, with commas between them. `Status:Gold` passes over one value.'
          schema:
            type: string
        - name: values
          in: query
          description: 'What a donor''s or a visit''s own status stands for: `Status:Left=withdrawn,Status:Gold=active`.'
          schema:
            type: string
        - name: dateOrder
          in: query
          description: 'How to read 03/04/2026: `dmy`, `mdy` or `ymd`. Unless given, the rest of its column must settle it.'
          schema:
            type: string
        - name: decimalMark
          in: query
          description: 'How to read 1,234: `point` or `comma`. Unless given, the rest of the file must settle it.'
          schema:
            type: string
        - name: encoding
          in: query
          description: 'The file''s encoding, such as `windows-1251`. Unless it is given, Unicode and Windows-1252 are detected.'
          schema:
            type: string
        - name: sheet
          in: query
          description: 'The sheet of a workbook, or the list in a JSON object that has several.'
          schema:
            type: string
        - name: region
          in: query
          description: 'The region of rows that name none. Unless given, a stored row keeps its region and a new one joins `default`.'
          schema:
            type: string
        - name: createRegions
          in: query
          description: 'Creates the regions that do not exist yet, with default settings. It needs an admin key.'
          schema:
            type: boolean
        - name: move
          in: query
          description: 'Lets rows move stored records to another region. Without it, such a row is an error.'
          schema:
            type: boolean
        - name: ids
          in: query
          description: '`guarded`, the default, checks a new id against its look-alikes, such as 12345 for 12345.0 or ab-12 for AB-12. `exact` takes them as different donors.'
          schema:
            type: string
      requestBody:
        description: 'CSV, TSV, space-separated text, xlsx, JSON, JSON Lines or GeoJSON, as a form upload or as the body. The bytes tell the form, whatever the content type says. Choose `text/csv` for a sample.'
        content:
          multipart/form-data:
            schema:
              required:
                - file
              type: object
              properties:
                file:
                  type: string
                  format: binary
          text/csv:
            schema:
              type: string
            example: "id,latitude,longitude,bloodType,optedIn,age\ndonor-1,18.52,73.86,O+,yes,34\ndonor-2,18.55,73.81,A-,no,51"
          application/octet-stream:
            schema:
              type: string
              format: binary
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ImportReport'
        '413':
          description: Content Too Large
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Unprocessable Content
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ImportRefusal'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /recipients/import:
    post:
      tags:
        - Imports
      summary: Import recipients from a file
      description: "Columns: `id`, `latitude`, `longitude`, any other field of a recipient, and `attributes.NAME`. A missing column or cell keeps the stored value, except that an empty `bloodTypes` means any group. A row with a `date`, and optionally `until`, opens those dates. A `status` such as closed closes the recipient until a list says open. `retired` retires it, and no import undoes that.\n\nRoles: pipeline, admin."
      operationId: ImportRecipients
      parameters:
        - name: onError
          in: query
          description: '`reject`, the default, stores nothing if any row is bad. `skip` stores the good rows.'
          schema:
            type: string
        - name: dryRun
          in: query
          description: 'Answers as the import would, and stores nothing.'
          schema:
            type: boolean
        - name: map
          in: query
          description: 'Which header holds which field, where the names differ: `id:Sr No,name:Blood Bank Name`.'
          schema:
            type: string
        - name: ignore
          in: query
          description: 'Headers to pass over, with commas between them. `Status:Gold` passes over one value.'
          schema:
            type: string
        - name: values
          in: query
          description: 'What a donor''s or a visit''s own status stands for: `Status:Left=withdrawn,Status:Gold=active`.'
          schema:
            type: string
        - name: dateOrder
          in: query
          description: 'How to read 03/04/2026: `dmy`, `mdy` or `ymd`. Unless given, the rest of its column must settle it.'
          schema:
            type: string
        - name: decimalMark
          in: query
          description: 'How to read 1,234: `point` or `comma`. Unless given, the rest of the file must settle it.'
          schema:
            type: string
        - name: encoding
          in: query
          description: 'The file''s encoding, such as `windows-1251`. Unless it is given, Unicode and Windows-1252 are detected.'
          schema:
            type: string
        - name: sheet
          in: query
          description: 'The sheet of a workbook, or the list in a JSON object that has several.'
          schema:
            type: string
        - name: region
          in: query
          description: 'The region of rows that name none. Unless given, a stored row keeps its region and a new one joins `default`.'
          schema:
            type: string
        - name: createRegions
          in: query
          description: 'Creates the regions that do not exist yet, with default settings. It needs an admin key.'
          schema:
            type: boolean
        - name: move
          in: query
          description: 'Lets rows move stored records to another region. Without it, such a row is an error.'
          schema:
            type: boolean
      requestBody:
        description: 'CSV, TSV, space-separated text, xlsx, JSON, JSON Lines or GeoJSON, as a form upload or as the body. The bytes tell the form, whatever the content type says. Choose `text/csv` for a sample.'
        content:
          multipart/form-data:
            schema:
              required:
                - file
              type: object
              properties:
                file:
                  type: string
                  format: binary
          text/csv:
            schema:
              type: string
            example: "id,name,latitude,longitude,kind,bloodTypes\nbank-1,Sample blood bank,18.53,73.87,static,\ndrive-1,Sample blood drive,18.50,73.82,event,O-;A-"
          application/octet-stream:
            schema:
              type: string
              format: binary
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ImportReport'
        '413':
          description: Content Too Large
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Unprocessable Content
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ImportRefusal'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /availability/import:
    post:
      tags:
        - Imports
      summary: Import availability from a file or a calendar
      description: "Columns: `recipientId`, `date`, optionally `until`, and any of `probability`, `available` and `slots`. A missing value keeps the stored one. An iCalendar file opens the dates of its events, and closes those of the cancelled, moved and deleted ones. An event names its recipient by a line `Recipient: ID` in its description, or by a location that is the recipient's id or name.\n\nRoles: pipeline, admin."
      operationId: ImportAvailability
      parameters:
        - name: onError
          in: query
          description: '`reject`, the default, stores nothing if any row is bad. `skip` stores the good rows.'
          schema:
            type: string
        - name: dryRun
          in: query
          description: 'Answers as the import would, and stores nothing.'
          schema:
            type: boolean
        - name: map
          in: query
          description: 'Which header holds which field, where the names differ: `id:Sr No,name:Blood Bank Name`.'
          schema:
            type: string
        - name: ignore
          in: query
          description: 'Headers to pass over, with commas between them. `Status:Gold` passes over one value.'
          schema:
            type: string
        - name: values
          in: query
          description: 'What a donor''s or a visit''s own status stands for: `Status:Left=withdrawn,Status:Gold=active`.'
          schema:
            type: string
        - name: dateOrder
          in: query
          description: 'How to read 03/04/2026: `dmy`, `mdy` or `ymd`. Unless given, the rest of its column must settle it.'
          schema:
            type: string
        - name: decimalMark
          in: query
          description: 'How to read 1,234: `point` or `comma`. Unless given, the rest of the file must settle it.'
          schema:
            type: string
        - name: encoding
          in: query
          description: 'The file''s encoding, such as `windows-1251`. Unless it is given, Unicode and Windows-1252 are detected.'
          schema:
            type: string
        - name: sheet
          in: query
          description: 'The sheet of a workbook, or the list in a JSON object that has several.'
          schema:
            type: string
        - name: recipientId
          in: query
          description: The recipient of rows and calendar events that name none.
          schema:
            type: string
        - name: whole
          in: query
          description: 'Whether an iCalendar file is all of its calendar, so that events which it leaves out are closed. Unless given, the file itself decides.'
          schema:
            type: boolean
      requestBody:
        description: 'CSV, TSV, space-separated text, xlsx, JSON, JSON Lines or GeoJSON, as a form upload or as the body. The bytes tell the form, whatever the content type says. Choose `text/csv` for a sample.'
        content:
          multipart/form-data:
            schema:
              required:
                - file
              type: object
              properties:
                file:
                  type: string
                  format: binary
          text/csv:
            schema:
              type: string
            example: "recipientId,date,probability,available\nbank-1,2030-03-01,0.9,\nbank-1,2030-03-02,,no"
          application/octet-stream:
            schema:
              type: string
              format: binary
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ImportReport'
        '413':
          description: Content Too Large
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Unprocessable Content
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ImportRefusal'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /stock/import:
    post:
      tags:
        - Imports
      summary: Import stock from a file
      description: "Columns: `bloodType` with `days`, `units` or both, or a column for each group. Optionally `region`, `reportedOn` and `product`. Groups and products that the file leaves out stay as they are.\n\nRoles: pipeline, admin."
      operationId: ImportStock
      parameters:
        - name: figure
          in: query
          description: 'What a column for each group holds: `days` unless given, or `units`.'
          schema:
            type: string
        - name: onError
          in: query
          description: '`reject`, the default, stores nothing if any row is bad. `skip` stores the good rows.'
          schema:
            type: string
        - name: dryRun
          in: query
          description: 'Answers as the import would, and stores nothing.'
          schema:
            type: boolean
        - name: map
          in: query
          description: 'Which header holds which field, where the names differ: `id:Sr No,name:Blood Bank Name`.'
          schema:
            type: string
        - name: ignore
          in: query
          description: 'Headers to pass over, with commas between them. `Status:Gold` passes over one value.'
          schema:
            type: string
        - name: values
          in: query
          description: 'What a donor''s or a visit''s own status stands for: `Status:Left=withdrawn,Status:Gold=active`.'
          schema:
            type: string
        - name: dateOrder
          in: query
          description: 'How to read 03/04/2026: `dmy`, `mdy` or `ymd`. Unless given, the rest of its column must settle it.'
          schema:
            type: string
        - name: decimalMark
          in: query
          description: 'How to read 1,234: `point` or `comma`. Unless given, the rest of the file must settle it.'
          schema:
            type: string
        - name: encoding
          in: query
          description: 'The file''s encoding, such as `windows-1251`. Unless it is given, Unicode and Windows-1252 are detected.'
          schema:
            type: string
        - name: sheet
          in: query
          description: 'The sheet of a workbook, or the list in a JSON object that has several.'
          schema:
            type: string
        - name: region
          in: query
          description: The region of rows that name none; `default` unless given.
          schema:
            type: string
      requestBody:
        description: 'CSV, TSV, space-separated text, xlsx, JSON, JSON Lines or GeoJSON, as a form upload or as the body. The bytes tell the form, whatever the content type says. Choose `text/csv` for a sample.'
        content:
          multipart/form-data:
            schema:
              required:
                - file
              type: object
              properties:
                file:
                  type: string
                  format: binary
          text/csv:
            schema:
              type: string
            example: "region,bloodType,days\ndefault,O-,2.5\ndefault,A+,9"
          application/octet-stream:
            schema:
              type: string
              format: binary
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ImportReport'
        '413':
          description: Content Too Large
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Unprocessable Content
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ImportRefusal'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /flows/import:
    post:
      tags:
        - Imports
      summary: 'Import daily issues, collections and losses from a file'
      description: "Columns: `date`, `bloodType`, and any of `issued`, `collected` and `expired`. Optionally `region` and `product`. A missing column or cell keeps the stored value. A missing day is unknown, so give 0 where nothing moved. A subtotal such as `all` is passed over.\n\nRoles: pipeline, admin."
      operationId: ImportFlows
      parameters:
        - name: figure
          in: query
          description: 'What a column for each group holds: `issued`, `collected` or `expired`.'
          schema:
            type: string
        - name: onError
          in: query
          description: '`reject`, the default, stores nothing if any row is bad. `skip` stores the good rows.'
          schema:
            type: string
        - name: dryRun
          in: query
          description: 'Answers as the import would, and stores nothing.'
          schema:
            type: boolean
        - name: map
          in: query
          description: 'Which header holds which field, where the names differ: `id:Sr No,name:Blood Bank Name`.'
          schema:
            type: string
        - name: ignore
          in: query
          description: 'Headers to pass over, with commas between them. `Status:Gold` passes over one value.'
          schema:
            type: string
        - name: values
          in: query
          description: 'What a donor''s or a visit''s own status stands for: `Status:Left=withdrawn,Status:Gold=active`.'
          schema:
            type: string
        - name: dateOrder
          in: query
          description: 'How to read 03/04/2026: `dmy`, `mdy` or `ymd`. Unless given, the rest of its column must settle it.'
          schema:
            type: string
        - name: decimalMark
          in: query
          description: 'How to read 1,234: `point` or `comma`. Unless given, the rest of the file must settle it.'
          schema:
            type: string
        - name: encoding
          in: query
          description: 'The file''s encoding, such as `windows-1251`. Unless it is given, Unicode and Windows-1252 are detected.'
          schema:
            type: string
        - name: sheet
          in: query
          description: 'The sheet of a workbook, or the list in a JSON object that has several.'
          schema:
            type: string
        - name: region
          in: query
          description: The region of rows that name none; `default` unless given.
          schema:
            type: string
      requestBody:
        description: 'CSV, TSV, space-separated text, xlsx, JSON, JSON Lines or GeoJSON, as a form upload or as the body. The bytes tell the form, whatever the content type says. Choose `text/csv` for a sample.'
        content:
          multipart/form-data:
            schema:
              required:
                - file
              type: object
              properties:
                file:
                  type: string
                  format: binary
          text/csv:
            schema:
              type: string
            example: "date,bloodType,issued,collected,expired\n2020-03-01,O-,12,9,0\n2020-03-01,A+,31,40,1"
          application/octet-stream:
            schema:
              type: string
              format: binary
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ImportReport'
        '413':
          description: Content Too Large
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Unprocessable Content
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ImportRefusal'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /holidays/import:
    post:
      tags:
        - Imports
      summary: Import holidays from a file or a calendar
      description: "Columns: `date`, and optionally `name`, `until` and `region`. Dates that the file leaves out stay. An iCalendar file gives the dates of its events, those of the last six years included.\n\nRoles: pipeline, admin."
      operationId: ImportHolidays
      parameters:
        - name: onError
          in: query
          description: '`reject`, the default, stores nothing if any row is bad. `skip` stores the good rows.'
          schema:
            type: string
        - name: dryRun
          in: query
          description: 'Answers as the import would, and stores nothing.'
          schema:
            type: boolean
        - name: map
          in: query
          description: 'Which header holds which field, where the names differ: `id:Sr No,name:Blood Bank Name`.'
          schema:
            type: string
        - name: ignore
          in: query
          description: 'Headers to pass over, with commas between them. `Status:Gold` passes over one value.'
          schema:
            type: string
        - name: values
          in: query
          description: 'What a donor''s or a visit''s own status stands for: `Status:Left=withdrawn,Status:Gold=active`.'
          schema:
            type: string
        - name: dateOrder
          in: query
          description: 'How to read 03/04/2026: `dmy`, `mdy` or `ymd`. Unless given, the rest of its column must settle it.'
          schema:
            type: string
        - name: decimalMark
          in: query
          description: 'How to read 1,234: `point` or `comma`. Unless given, the rest of the file must settle it.'
          schema:
            type: string
        - name: encoding
          in: query
          description: 'The file''s encoding, such as `windows-1251`. Unless it is given, Unicode and Windows-1252 are detected.'
          schema:
            type: string
        - name: sheet
          in: query
          description: 'The sheet of a workbook, or the list in a JSON object that has several.'
          schema:
            type: string
        - name: region
          in: query
          description: The region of rows that name none; `default` unless given.
          schema:
            type: string
      requestBody:
        description: 'CSV, TSV, space-separated text, xlsx, JSON, JSON Lines or GeoJSON, as a form upload or as the body. The bytes tell the form, whatever the content type says. Choose `text/csv` for a sample.'
        content:
          multipart/form-data:
            schema:
              required:
                - file
              type: object
              properties:
                file:
                  type: string
                  format: binary
          text/csv:
            schema:
              type: string
            example: "date,name\n2030-01-01,New Year's Day"
          application/octet-stream:
            schema:
              type: string
              format: binary
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ImportReport'
        '413':
          description: Content Too Large
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Unprocessable Content
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ImportRefusal'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /feedback/import:
    post:
      tags:
        - Imports
      summary: Import meaningful actions from a file
      description: "Columns: `notificationId` or `donorId`, `action`, and `occurredAt`, which only `donorId` requires. An action that is known already counts under `updated`. A `status` or an `outcome` such as no show is no donation, and one such as deferred or deceased bars the donor. `recipientId`, or a column such as `Centre`, says where it was, by id or by name.\n\nRoles: pipeline, admin."
      operationId: ImportFeedback
      parameters:
        - name: action
          in: query
          description: 'The action of rows that name none: `donation` loads a log of donor and date.'
          schema:
            type: string
        - name: onError
          in: query
          description: '`reject`, the default, stores nothing if any row is bad. `skip` stores the good rows.'
          schema:
            type: string
        - name: dryRun
          in: query
          description: 'Answers as the import would, and stores nothing.'
          schema:
            type: boolean
        - name: map
          in: query
          description: 'Which header holds which field, where the names differ: `id:Sr No,name:Blood Bank Name`.'
          schema:
            type: string
        - name: ignore
          in: query
          description: 'Headers to pass over, with commas between them. `Status:Gold` passes over one value.'
          schema:
            type: string
        - name: values
          in: query
          description: 'What a donor''s or a visit''s own status stands for: `Status:Left=withdrawn,Status:Gold=active`.'
          schema:
            type: string
        - name: dateOrder
          in: query
          description: 'How to read 03/04/2026: `dmy`, `mdy` or `ymd`. Unless given, the rest of its column must settle it.'
          schema:
            type: string
        - name: decimalMark
          in: query
          description: 'How to read 1,234: `point` or `comma`. Unless given, the rest of the file must settle it.'
          schema:
            type: string
        - name: encoding
          in: query
          description: 'The file''s encoding, such as `windows-1251`. Unless it is given, Unicode and Windows-1252 are detected.'
          schema:
            type: string
        - name: sheet
          in: query
          description: 'The sheet of a workbook, or the list in a JSON object that has several.'
          schema:
            type: string
      requestBody:
        description: 'CSV, TSV, space-separated text, xlsx, JSON, JSON Lines or GeoJSON, as a form upload or as the body. The bytes tell the form, whatever the content type says. Choose `text/csv` for a sample.'
        content:
          multipart/form-data:
            schema:
              required:
                - file
              type: object
              properties:
                file:
                  type: string
                  format: binary
          text/csv:
            schema:
              type: string
            example: "notificationId,action,occurredAt\nAN-ID-FROM-MATCH-TODAY,appointment,"
          application/octet-stream:
            schema:
              type: string
              format: binary
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ImportReport'
        '413':
          description: Content Too Large
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Unprocessable Content
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ImportRefusal'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /bookings/import:
    post:
      tags:
        - Imports
      summary: Import bookings from a file
      description: "Columns: `id`, `donorId`, `recipientId` or the recipient's name, `date` and `status`. Optionally `deferredUntil`, `bookedOn` and `updatedAt`. Rows may come late, twice and out of order: one that is older than its stored booking is passed over, and none takes an outcome back to `booked`.\n\nRoles: pipeline, admin."
      operationId: ImportBookings
      parameters:
        - name: onError
          in: query
          description: '`reject`, the default, stores nothing if any row is bad. `skip` stores the good rows.'
          schema:
            type: string
        - name: dryRun
          in: query
          description: 'Answers as the import would, and stores nothing.'
          schema:
            type: boolean
        - name: map
          in: query
          description: 'Which header holds which field, where the names differ: `id:Sr No,name:Blood Bank Name`.'
          schema:
            type: string
        - name: ignore
          in: query
          description: 'Headers to pass over, with commas between them. `Status:Gold` passes over one value.'
          schema:
            type: string
        - name: values
          in: query
          description: 'What a donor''s or a visit''s own status stands for: `Status:Left=withdrawn,Status:Gold=active`.'
          schema:
            type: string
        - name: dateOrder
          in: query
          description: 'How to read 03/04/2026: `dmy`, `mdy` or `ymd`. Unless given, the rest of its column must settle it.'
          schema:
            type: string
        - name: decimalMark
          in: query
          description: 'How to read 1,234: `point` or `comma`. Unless given, the rest of the file must settle it.'
          schema:
            type: string
        - name: encoding
          in: query
          description: 'The file''s encoding, such as `windows-1251`. Unless it is given, Unicode and Windows-1252 are detected.'
          schema:
            type: string
        - name: sheet
          in: query
          description: 'The sheet of a workbook, or the list in a JSON object that has several.'
          schema:
            type: string
      requestBody:
        description: 'CSV, TSV, space-separated text, xlsx, JSON, JSON Lines or GeoJSON, as a form upload or as the body. The bytes tell the form, whatever the content type says. Choose `text/csv` for a sample.'
        content:
          multipart/form-data:
            schema:
              required:
                - file
              type: object
              properties:
                file:
                  type: string
                  format: binary
          text/csv:
            schema:
              type: string
            example: "id,donorId,recipientId,date,status\nbooking-1,donor-1,bank-1,2026-03-02,donated\nbooking-2,donor-2,bank-1,2026-03-09,cancelled"
          application/octet-stream:
            schema:
              type: string
              format: binary
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ImportReport'
        '413':
          description: Content Too Large
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: Unprocessable Content
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ImportRefusal'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /match/today:
    post:
      tags:
        - Matching
      summary: Run today's match and get the notifications
      description: "Runs each region's local today, unless it has run: calling again gives the same notifications. One region's failure does not hold up the others, so check each run's `status`. The notifications of appeals are not among them.\n\nRoles: pipeline, admin."
      operationId: MatchToday
      parameters:
        - name: region
          in: query
          description: Only this region; all unless given.
          schema:
            type: string
        - name: date
          in: query
          description: 'The day that you mean, such as a preview''s. Nothing runs unless it is today in each region.'
          schema:
            type: string
            format: date
        - name: wait
          in: query
          description: 'Seconds to wait for the runs: 50 unless given, and at most 600.'
          schema:
            type: number
            format: double
        - name: dryRun
          in: query
          description: Preview the day and store nothing. Its notifications have no ids and no further pages.
          schema:
            type: boolean
        - name: modelId
          in: query
          description: 'With `dryRun`: scores every donor with this model. A region whose today has run is previewed for tomorrow.'
          schema:
            type: string
        - name: limit
          in: query
          description: 'Notifications on the first page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: The runs have ended. The page's cursor continues at `GET /notifications`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MatchResult'
        '202':
          description: 'A run is still going. Call again, or follow `Location`.'
          headers:
            Location:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MatchPending'
        '409':
          description: A region's today is not `date`. Nothing was run.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /match/runs:
    get:
      tags:
        - Matching
      summary: 'List runs, latest date first'
      description: 'Roles: viewer, pipeline, admin.'
      operationId: ListRuns
      parameters:
        - name: region
          in: query
          description: Only this region's.
          schema:
            type: string
        - name: date
          in: query
          description: Only this local date's.
          schema:
            type: string
            format: date
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RunPage'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/match/runs/{id}':
    get:
      tags:
        - Matching
      summary: 'Read a run, with its progress'
      description: 'Roles: viewer, pipeline, admin.'
      operationId: GetRun
      parameters:
        - name: id
          in: path
          description: The run's id.
          required: true
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Run'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /metrics/appeals:
    get:
      tags:
        - Metrics
      summary: 'What appeals asked for, and what they brought'
      description: 'Roles: viewer, admin.'
      operationId: GetAppealMetrics
      parameters:
        - name: region
          in: query
          description: '`default` unless given.'
          schema:
            type: string
        - name: from
          in: query
          description: The first visit date; the beginning unless given.
          schema:
            type: string
            format: date
        - name: to
          in: query
          description: The last visit date; the latest unless given.
          schema:
            type: string
            format: date
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AppealReport'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /metrics/visits:
    get:
      tags:
        - Metrics
      summary: 'Bookings, no-shows and donations at each recipient, by date'
      description: "A donation counts where it was given, whichever recipient its donor was invited to.\n\nRoles: viewer, admin."
      operationId: ListVisits
      parameters:
        - name: region
          in: query
          description: Only this region's.
          schema:
            type: string
        - name: recipientId
          in: query
          description: Only this recipient's.
          schema:
            type: string
        - name: from
          in: query
          description: The first date of a visit.
          schema:
            type: string
            format: date
        - name: to
          in: query
          description: The last date of a visit.
          schema:
            type: string
            format: date
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/VisitReportPage'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /metrics/impact:
    get:
      tags:
        - Metrics
      summary: The donations that invitations caused
      description: "Compares the region's holdout with its other donors. It needs a `holdoutShare`, and a log of all donations, whether or not they followed a message. The interval holds for one look, at dates that were chosen in advance.\n\nRoles: viewer, admin."
      operationId: GetImpact
      parameters:
        - name: region
          in: query
          description: '`default` unless given.'
          schema:
            type: string
        - name: from
          in: query
          description: 'The first date; unless given, the start of the latest holdout.'
          schema:
            type: string
            format: date
        - name: to
          in: query
          description: 'The last date; unless given, that holdout''s end, or the last day whose donations have arrived.'
          schema:
            type: string
            format: date
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ImpactReport'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /metrics/supply:
    get:
      tags:
        - Metrics
      summary: 'How much of each group and product there will be, if nothing is changed'
      description: "Each range holds the outcome four times in five. A figure without enough data is null, and a warning says why.\n\nRoles: viewer, admin."
      operationId: GetSupply
      parameters:
        - name: region
          in: query
          description: '`default` unless given.'
          schema:
            type: string
        - name: days
          in: query
          description: 'How many dates, from today: 28 unless given, and at most 56.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SupplyReport'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /metrics/calibration:
    get:
      tags:
        - Metrics
      summary: Predicted against observed action rate
      description: "A `ratio` that moves away from 1 is drift. Notifications still inside the attribution window are only counted as `pending`, since their actions have not all arrived.\n\nRoles: viewer, admin."
      operationId: GetCalibration
      parameters:
        - name: region
          in: query
          description: All regions unless given.
          schema:
            type: string
        - name: from
          in: query
          description: The first date of notification; the beginning unless given.
          schema:
            type: string
            format: date
        - name: to
          in: query
          description: The last date of notification; the latest unless given.
          schema:
            type: string
            format: date
        - name: modelId
          in: query
          description: Only notifications that this model scored.
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CalibrationReport'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /metrics/fairness:
    get:
      tags:
        - Metrics
      summary: How evenly recipients are served
      description: 'Roles: viewer, admin.'
      operationId: GetFairness
      parameters:
        - name: region
          in: query
          description: '`default` unless given.'
          schema:
            type: string
        - name: from
          in: query
          description: 'The first date; unless given, the start of the period that holds `to`.'
          schema:
            type: string
            format: date
        - name: to
          in: query
          description: 'The last date; unless given, the end of the current period.'
          schema:
            type: string
            format: date
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FairnessReport'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /metrics/actions:
    get:
      tags:
        - Metrics
      summary: How often notifications are credited with an action
      description: "Some of those actions would have happened anyway. `/metrics/impact` shows what messages caused.\n\nRoles: viewer, admin."
      operationId: GetActions
      parameters:
        - name: region
          in: query
          description: All regions unless given.
          schema:
            type: string
        - name: from
          in: query
          description: The first date of notification; the beginning unless given.
          schema:
            type: string
            format: date
        - name: to
          in: query
          description: The last date of notification; the latest unless given.
          schema:
            type: string
            format: date
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ActionReport'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /metrics/reach:
    get:
      tags:
        - Metrics
      summary: Where due donors have no recipient in range
      description: "It covers the latest K days of runs, or under flexible timing the latest run.\n\nRoles: viewer, admin."
      operationId: GetReach
      parameters:
        - name: region
          in: query
          description: '`default` unless given.'
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ReachReport'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /metrics/need:
    get:
      tags:
        - Metrics
      summary: 'How slots are filling, and with which blood groups'
      description: 'Roles: viewer, admin.'
      operationId: GetNeed
      parameters:
        - name: region
          in: query
          description: '`default` unless given.'
          schema:
            type: string
        - name: from
          in: query
          description: 'The first visit date; today unless given. For a past `to`, two weeks up to that.'
          schema:
            type: string
            format: date
        - name: to
          in: query
          description: 'The last visit date; unless given, the end of two weeks. The range may span 366 days.'
          schema:
            type: string
            format: date
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NeedReport'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /metrics/regions:
    get:
      tags:
        - Metrics
      summary: One line for each region
      description: "Today's run, assessed fairness against its target, the gain and the lowest stock.\n\nRoles: viewer, admin."
      operationId: ListRegionSummaries
      parameters:
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RegionSummaryPage'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /models:
    get:
      tags:
        - Models
      summary: List models
      description: 'Roles: viewer, pipeline, admin.'
      operationId: ListModels
      parameters:
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ModelPage'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    post:
      tags:
        - Models
      summary: Upload an ONNX model
      description: "The file is the body. It is tried on the stored donors and recipients, and stored, but not activated. The same file and features give the same id.\n\nRoles: admin."
      operationId: UploadModel
      parameters:
        - name: features
          in: query
          description: 'The model''s columns in order, such as `age,distanceKm,donor.loyalty`. Not needed for a file that was trained here, or whose inputs are named after features.'
          schema:
            type: string
        - name: name
          in: query
          description: Your own label for the model.
          schema:
            type: string
      requestBody:
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
          '*/*':
            schema:
              type: string
              format: binary
        required: true
      responses:
        '201':
          description: Created
          headers:
            Location:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ModelUpload'
        '200':
          description: The model was already stored.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ModelUpload'
        '422':
          description: The file cannot give the probability of action. The detail says why.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /models/features:
    get:
      tags:
        - Models
      summary: List the features that a model may use
      description: "Beside these, `donor.NAME` and `recipient.NAME` name entries of `attributes` and `categories`. A missing value is NaN.\n\nRoles: viewer, pipeline, admin."
      operationId: ListFeatures
      parameters:
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FeaturePage'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /models/learning:
    get:
      tags:
        - Models
      summary: 'Read whether the service learns on its own, and what it has done'
      description: 'Roles: viewer, pipeline, admin.'
      operationId: GetLearning
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Learning'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    put:
      tags:
        - Models
      summary: Turn learning on or off
      description: "While it is on, the service trains with `if-better` after a day's run: first as soon as there is enough feedback, and then every `everyDays`. Activating or rolling back a model by hand turns it off.\n\nRoles: admin."
      operationId: PutLearning
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LearningBody'
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Learning'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/models/{id}':
    get:
      tags:
        - Models
      summary: 'Read a model, with the report of its training'
      description: 'Roles: viewer, pipeline, admin.'
      operationId: GetModel
      parameters:
        - name: id
          in: path
          description: The model's id.
          required: true
          schema:
            type: string
          example: starter
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Model'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    delete:
      tags:
        - Models
      summary: Delete a model that was never used
      description: "Reports name the models that scored, and a rollback may return to one, so those stay.\n\nRoles: admin."
      operationId: DeleteModel
      parameters:
        - name: id
          in: path
          description: The model's id.
          required: true
          schema:
            type: string
      responses:
        '204':
          description: There is no such model any more.
        '409':
          description: 'The model is in use, or has been.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /trainings:
    get:
      tags:
        - Models
      summary: 'List training jobs, latest first'
      description: 'Roles: viewer, pipeline, admin.'
      operationId: ListTrainings
      parameters:
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TrainingPage'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/trainings/{id}':
    get:
      tags:
        - Models
      summary: 'Read a training job, with its progress'
      description: 'Roles: viewer, pipeline, admin.'
      operationId: GetTraining
      parameters:
        - name: id
          in: path
          description: The job's id.
          required: true
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Training'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/models/{id}/file':
    get:
      tags:
        - Models
      summary: Download a model's ONNX file
      description: 'Roles: admin.'
      operationId: DownloadModel
      parameters:
        - name: id
          in: path
          description: The model's id.
          required: true
          schema:
            type: string
          example: starter
      responses:
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '200':
          description: OK
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /models/training-rows:
    get:
      tags:
        - Models
      summary: Export the training rows as CSV
      description: "A row for each notification of a daily run, with its features as they were when it was chosen. Failed and cancelled notifications and those of appeals are left out. An empty cell is a missing value, and a city or a category is its code. Learn only from rows whose `mature` is true, and never from `weight` or `propensity`.\n\nRoles: admin."
      operationId: ExportTrainingRows
      parameters:
        - name: region
          in: query
          description: All regions unless given.
          schema:
            type: string
        - name: from
          in: query
          description: The first date of notification; the beginning unless given.
          schema:
            type: string
            format: date
        - name: to
          in: query
          description: The last date of notification; the latest unless given.
          schema:
            type: string
            format: date
      responses:
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '200':
          description: OK
          content:
            text/csv:
              schema:
                type: string
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/models/{id}/evaluate':
    post:
      tags:
        - Models
      summary: 'Set a model beside the active one, on mature notifications'
      description: "Answers the fields of a training's `holdout`, and stores nothing. Judge only on dates that neither model has learnt from: for an upload, give `from`.\n\nRoles: admin."
      operationId: EvaluateModel
      parameters:
        - name: id
          in: path
          description: The model's id.
          required: true
          schema:
            type: string
          example: starter
        - name: region
          in: query
          description: In place of the body's field.
          schema:
            type: string
        - name: from
          in: query
          description: In place of the body's field.
          schema:
            type: string
            format: date
        - name: to
          in: query
          description: In place of the body's field.
          schema:
            type: string
            format: date
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/EvaluationBody'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ModelEvaluation'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: 'There is no mature feedback to judge on, or the model cannot score it.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/models/{id}/score':
    post:
      tags:
        - Models
      summary: Score rows of features with a model
      description: "The rows get the weights that runs would give them. Use it to check an export against its source.\n\nRoles: admin."
      operationId: ScoreRows
      parameters:
        - name: id
          in: path
          description: The model's id.
          required: true
          schema:
            type: string
          example: starter
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ScoreBody'
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Scores'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/models/{id}/unscored':
    get:
      tags:
        - Models
      summary: List the donors whom a model cannot score
      description: "They have edges on which the model gives no probability in [0, 1], and runs leave those edges out. Each page scores the stored values afresh, so a donor leaves the list as soon as theirs are corrected.\n\nRoles: admin."
      operationId: ListUnscoredDonors
      parameters:
        - name: id
          in: path
          description: The model's id.
          required: true
          schema:
            type: string
          example: starter
        - name: region
          in: query
          description: All regions unless given.
          schema:
            type: string
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UnscoredDonorPage'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/models/{id}/activate':
    post:
      tags:
        - Models
      summary: Activate a model
      description: "Every replica scores with it from its next run. A run under way keeps its model. It turns learning off.\n\nRoles: admin."
      operationId: ActivateModel
      parameters:
        - name: id
          in: path
          description: The model's id.
          required: true
          schema:
            type: string
          example: starter
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ModelUpload'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: 'The model fails the checks of an upload, on today''s donors and recipients. The detail says why.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/models/{id}/rollback':
    post:
      tags:
        - Models
      summary: Roll a model back to the one before it
      description: "Answers the model that is active afterwards. Naming the model to leave makes a retry safe: it never goes back twice. It turns learning off.\n\nRoles: admin."
      operationId: RollBackModel
      parameters:
        - name: id
          in: path
          description: The active model's id.
          required: true
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Model'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '409':
          description: 'The model is not the active one, or there is none before it.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /models/train:
    post:
      tags:
        - Models
      summary: Train a model on the notifications and their feedback
      description: "Leaves out failed and cancelled notifications, those still inside the attribution window, and days whose feedback is missing. The new model is shown beside the active one on the same holdout. It is activated only under `if-better`, on a clear win. Asking again while it runs starts no second job.\n\nRoles: admin."
      operationId: TrainModel
      parameters:
        - name: wait
          in: query
          description: 'Seconds to wait for the job: none unless given, and at most 600.'
          schema:
            type: number
            format: double
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TrainingBody'
      responses:
        '202':
          description: The job is running. Follow `Location`.
          headers:
            Location:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Training'
        '200':
          description: 'The job has ended: see its `status`.'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Training'
        '409':
          description: A different training is running.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '422':
          description: 'There is too little data, or a feature is unknown.'
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /notifications:
    get:
      tags:
        - Notifications
      summary: List notifications
      description: "In the order in which runs and appeals made them. Paging neither skips nor repeats while more are being written, and a cursor keeps its list's filters.\n\nRoles: pipeline, admin."
      operationId: ListNotifications
      parameters:
        - name: date
          in: query
          description: Only this local date's.
          schema:
            type: string
            format: date
        - name: visitDate
          in: query
          description: Only those that invite to this date.
          schema:
            type: string
            format: date
        - name: region
          in: query
          description: Only this region's.
          schema:
            type: string
        - name: donorId
          in: query
          description: Only this donor's.
          schema:
            type: string
        - name: recipientId
          in: query
          description: Only those about this recipient.
          schema:
            type: string
        - name: appealId
          in: query
          description: Only this appeal's.
          schema:
            type: string
        - name: status
          in: query
          description: '`chosen`, `sent`, `failed` or `cancelled`. Cancelled ones are listed only when asked for here.'
          schema:
            type: string
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NotificationPage'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /notifications/export:
    get:
      tags:
        - Notifications
      summary: Export notifications as CSV
      description: "The whole list, in UTF-8. A cell that a spreadsheet would take for a formula starts with an apostrophe.\n\nRoles: pipeline, admin."
      operationId: ExportNotifications
      parameters:
        - name: date
          in: query
          description: Only this local date's.
          schema:
            type: string
            format: date
        - name: visitDate
          in: query
          description: Only those that invite to this date.
          schema:
            type: string
            format: date
        - name: region
          in: query
          description: Only this region's.
          schema:
            type: string
        - name: donorId
          in: query
          description: Only this donor's.
          schema:
            type: string
        - name: recipientId
          in: query
          description: Only those about this recipient.
          schema:
            type: string
        - name: appealId
          in: query
          description: Only this appeal's.
          schema:
            type: string
        - name: status
          in: query
          description: '`chosen`, `sent`, `failed` or `cancelled`. Cancelled ones are listed only when asked for here.'
          schema:
            type: string
      responses:
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '200':
          description: OK
          content:
            text/csv:
              schema:
                type: string
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /notifications/claim:
    post:
      tags:
        - Notifications
      summary: Claim unsent notifications
      description: "Leases today's unsent notifications that no other caller holds. One that is not acked before its lease ends is offered again under the same id, until the region's day ends. An empty list means none is free now. The notifications of appeals come first, and alone outside a region's sending hours.\n\nRoles: pipeline, admin."
      operationId: ClaimNotifications
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ClaimBody'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Claim'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /notifications/ack:
    post:
      tags:
        - Notifications
      summary: Report notifications as sent or failed
      description: "`failed` means that the donor surely did not get it: it frees them from the K-day limit. `sent` is final, and is taken even after a failure or a cancellation, since it says what happened.\n\nRoles: pipeline, admin."
      operationId: AckNotifications
      requestBody:
        content:
          application/json:
            schema:
              type: array
              items:
                $ref: '#/components/schemas/Ack'
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AckResult'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /availability/forecast:
    get:
      tags:
        - Recipients
      summary: 'How full a drive can get, before it is entered'
      description: "Give a `recipientId`, or the `latitude` and `longitude` of a new place.\n\nRoles: pipeline, admin."
      operationId: ForecastDrive
      parameters:
        - name: date
          in: query
          description: Within a year from today.
          required: true
          schema:
            type: string
            format: date
          example: '2030-03-01'
        - name: slots
          in: query
          description: The slots that it would have.
          required: true
          schema:
            type: integer
            format: int32
          example: 20
        - name: recipientId
          in: query
          description: A stored recipient.
          schema:
            type: string
        - name: latitude
          in: query
          description: Of a new place.
          schema:
            type: number
            format: double
        - name: longitude
          in: query
          description: Of a new place.
          schema:
            type: number
            format: double
        - name: region
          in: query
          description: Of a new place; `default` unless given.
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DriveForecast'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /recipients:
    get:
      tags:
        - Recipients
      summary: List recipients
      description: 'Roles: viewer, pipeline, admin.'
      operationId: ListRecipients
      parameters:
        - name: region
          in: query
          description: Only this region's.
          schema:
            type: string
        - name: includeRetired
          in: query
          description: Whether to list retired ones too.
          schema:
            type: boolean
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RecipientPage'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/recipients/{id}':
    get:
      tags:
        - Recipients
      summary: Read a recipient
      description: 'Roles: viewer, pipeline, admin.'
      operationId: GetRecipient
      parameters:
        - name: id
          in: path
          description: The recipient's id.
          required: true
          schema:
            type: string
          example: bank-1
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Recipient'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    put:
      tags:
        - Recipients
      summary: Create or change a recipient
      description: "A field that is left out keeps its value, and null clears it or restores its default.\n\nRoles: pipeline, admin."
      operationId: PutRecipient
      parameters:
        - name: id
          in: path
          description: Your own id for the recipient.
          required: true
          schema:
            type: string
          example: bank-1
        - name: dryRun
          in: query
          description: 'Stores nothing, and answers with `told` in place of `warnings`.'
          schema:
            type: boolean
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RecipientBody'
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Recipient'
        '201':
          description: Created
          headers:
            Location:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Recipient'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    delete:
      tags:
        - Recipients
      summary: Retire a recipient
      description: "It gets no more donors, and keeps its history. Today's unsent notifications are cancelled.\n\nRoles: pipeline, admin."
      operationId: RetireRecipient
      parameters:
        - name: id
          in: path
          description: The recipient's id.
          required: true
          schema:
            type: string
          example: bank-2
      responses:
        '204':
          description: No Content
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/recipients/{id}/availability':
    get:
      tags:
        - Recipients
      summary: List a recipient's forecasts and realizations
      description: "The `ETag` header names this version of the page, for the `If-Match` of a PUT of the same dates.\n\nRoles: pipeline, admin."
      operationId: ListAvailability
      parameters:
        - name: id
          in: path
          description: The recipient's id.
          required: true
          schema:
            type: string
          example: bank-1
        - name: from
          in: query
          description: The first date.
          schema:
            type: string
            format: date
        - name: to
          in: query
          description: The last date.
          schema:
            type: string
            format: date
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AvailabilityEntryPage'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    put:
      tags:
        - Recipients
      summary: 'Record forecasts, realizations and slots'
      description: "Other dates stay as they are, and so does a field that is left out, so a realization does not erase its forecast. Null clears a field. Where ranges overlap, the shorter one wins. Closing a date cancels today's unsent notifications for it, and makes a follow-up for each donor who knows of it. Answers the named dates as they now stand.\n\nRoles: pipeline, admin."
      operationId: PutAvailability
      parameters:
        - name: id
          in: path
          description: The recipient's id.
          required: true
          schema:
            type: string
          example: bank-1
        - name: dryRun
          in: query
          description: 'Stores nothing, and answers with `told` and `before` in place of `warnings`.'
          schema:
            type: boolean
        - name: If-Match
          in: header
          description: 'The `ETag` from reading the record. If it has changed since, nothing is stored.'
          schema:
            type: string
        - name: If-None-Match
          in: header
          description: 'With `*`, it creates the record and never replaces one.'
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              type: array
              items:
                $ref: '#/components/schemas/AvailabilityEntry'
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AvailabilityResult'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '412':
          description: The dates are not the version that a header asks for. Nothing was stored.
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /flows:
    get:
      tags:
        - Regions
      summary: 'List the daily flows, by region and date'
      description: 'Roles: viewer, pipeline, admin.'
      operationId: ListFlows
      parameters:
        - name: region
          in: query
          description: All regions unless given.
          schema:
            type: string
        - name: from
          in: query
          description: The first date.
          schema:
            type: string
            format: date
        - name: to
          in: query
          description: The last date.
          schema:
            type: string
            format: date
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FlowPage'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /regions:
    get:
      tags:
        - Regions
      summary: List regions
      description: 'Roles: viewer, pipeline, admin.'
      operationId: ListRegions
      parameters:
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RegionPage'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/regions/{id}':
    get:
      tags:
        - Regions
      summary: Read a region
      description: "The `ETag` header names this version of its settings, for the `If-Match` of a PUT.\n\nRoles: viewer, pipeline, admin."
      operationId: GetRegion
      parameters:
        - name: id
          in: path
          description: The region's id.
          required: true
          schema:
            type: string
          example: default
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Region'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    put:
      tags:
        - Regions
      summary: Create a region or change its settings
      description: "Changes take effect at the next run, and the K-day limit holds through all of them. A stricter gap, radius, interval, donation rule or age limit also cancels today's unsent notifications that it bars.\n\nRoles: admin."
      operationId: PutRegion
      parameters:
        - name: id
          in: path
          description: Your own id for the region. `default` always exists.
          required: true
          schema:
            type: string
          example: pune
        - name: If-Match
          in: header
          description: 'The `ETag` from reading the record. If it has changed since, nothing is stored.'
          schema:
            type: string
        - name: If-None-Match
          in: header
          description: 'With `*`, it creates the record and never replaces one.'
          schema:
            type: string
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RegionBody'
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Region'
        '201':
          description: Created
          headers:
            Location:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Region'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '412':
          description: The region is not the version that a header asks for. Nothing was stored.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/regions/{id}/stock':
    get:
      tags:
        - Regions
      summary: 'Read a region''s stock, and the value that it gives each blood group'
      description: 'Roles: viewer, pipeline, admin.'
      operationId: GetStock
      parameters:
        - name: id
          in: path
          description: The region's id.
          required: true
          schema:
            type: string
          example: default
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StockPage'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    put:
      tags:
        - Regions
      summary: Report a region's stock
      description: "Replaces the last report. It holds for seven days, and after that runs warn and ignore it. A group or product that is left out has the value 1.\n\nRoles: pipeline, admin."
      operationId: PutStock
      parameters:
        - name: id
          in: path
          description: The region's id.
          required: true
          schema:
            type: string
          example: default
      requestBody:
        content:
          application/json:
            schema:
              type: array
              items:
                $ref: '#/components/schemas/StockBody'
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StockPage'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/regions/{id}/holidays':
    get:
      tags:
        - Regions
      summary: Read a region's holidays
      description: 'Roles: viewer, pipeline, admin.'
      operationId: GetHolidays
      parameters:
        - name: id
          in: path
          description: The region's id.
          required: true
          schema:
            type: string
          example: default
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/HolidayBodyPage'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    put:
      tags:
        - Regions
      summary: Set a region's holidays
      description: "Replaces the list. Keep the past ones in it, since forecasts learn from them what each name does. Recipients with `closedOnHolidays` close on these dates.\n\nRoles: pipeline, admin."
      operationId: PutHolidays
      parameters:
        - name: id
          in: path
          description: The region's id.
          required: true
          schema:
            type: string
          example: default
      requestBody:
        content:
          application/json:
            schema:
              type: array
              items:
                $ref: '#/components/schemas/HolidayBody'
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/HolidayBodyPage'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/regions/{id}/frontier':
    post:
      tags:
        - Regions
      summary: Start a what-if of weight against fairness
      description: "Compares `priced` in both modes, `adaptmatch`, `randmax`, `rand` and `max` over a period that starts today, on the region's own donors, recipients, forecasts and model. It runs in the background and notifies nobody. The new study replaces the last one; while one is running, that one is answered instead.\n\nRoles: admin."
      operationId: StartFrontier
      parameters:
        - name: id
          in: path
          description: The region's id.
          required: true
          schema:
            type: string
          example: default
      responses:
        '202':
          description: Accepted
          headers:
            Location:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Frontier'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    get:
      tags:
        - Regions
      summary: 'Read the latest what-if, with its progress'
      description: 'Roles: viewer, admin.'
      operationId: GetFrontier
      parameters:
        - name: id
          in: path
          description: The region's id.
          required: true
          schema:
            type: string
          example: default
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Frontier'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /sandbox/clock:
    get:
      tags:
        - Sandbox
      summary: Read the sandbox clock
      description: "Exists only under `--sandbox`.\n\nRoles: viewer, pipeline, admin."
      operationId: GetClock
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Clock'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    put:
      tags:
        - Sandbox
      summary: Set the sandbox clock
      description: "Exists only under `--sandbox`. The clock stands still until it is set again, leases included.\n\nRoles: admin."
      operationId: PutClock
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ClockBody'
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Clock'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /webhooks:
    get:
      tags:
        - Webhooks
      summary: List webhooks
      description: 'Roles: admin.'
      operationId: ListWebhooks
      parameters:
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WebhookPage'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/webhooks/{id}':
    get:
      tags:
        - Webhooks
      summary: Read a webhook
      description: 'Roles: admin.'
      operationId: GetWebhook
      parameters:
        - name: id
          in: path
          description: The webhook's id.
          required: true
          schema:
            type: string
          example: pipeline
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Webhook'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    put:
      tags:
        - Webhooks
      summary: Create or change a webhook
      description: "Each event is posted at least once as `{\"type\", \"timestamp\", \"data\"}`, signed as Standard Webhooks lays down. It names no donor. A receiver that answers 410 is turned off.\n\nRoles: admin."
      operationId: PutWebhook
      parameters:
        - name: id
          in: path
          description: Your own id for the webhook.
          required: true
          schema:
            type: string
          example: pipeline
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/WebhookBody'
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Webhook'
        '201':
          description: Created
          headers:
            Location:
              schema:
                type: string
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Webhook'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    delete:
      tags:
        - Webhooks
      summary: Delete a webhook
      description: "Its undelivered events and its attempts go with it.\n\nRoles: admin."
      operationId: DeleteWebhook
      parameters:
        - name: id
          in: path
          description: The webhook's id. An unknown one is no error.
          required: true
          schema:
            type: string
          example: pipeline
      responses:
        '204':
          description: No Content
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/webhooks/{id}/deliveries':
    get:
      tags:
        - Webhooks
      summary: 'List a webhook''s attempts, latest first'
      description: "They are kept for 30 days.\n\nRoles: admin."
      operationId: ListWebhookDeliveries
      parameters:
        - name: id
          in: path
          description: The webhook's id.
          required: true
          schema:
            type: string
          example: pipeline
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WebhookDeliveryPage'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: 'The database cannot be reached, or sending is held. Retry after `Retry-After` seconds.'
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          headers:
            Retry-After:
              schema:
                type: integer
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
components:
  schemas:
    Ack:
      required:
        - id
        - status
      type: object
      properties:
        id:
          type: string
          format: uuid
        status:
          allOf:
            - $ref: '#/components/schemas/AckStatus'
          description: Whether the donor got the notification.
        reason:
          enum:
            - undeliverable
            - null
          type: string
          description: 'With `failed`: `undeliverable` bars the donor until a PUT clears their `unreachable`.'
          nullable: true
      description: What became of one notification.
    AckResult:
      required:
        - erased
        - unchanged
        - updated
      type: object
      properties:
        updated:
          type: integer
          format: int32
        unchanged:
          type: integer
          description: 'Repeats, and failures of notifications that were already sent or cancelled.'
          format: int32
        erased:
          type: integer
          description: Notifications that erasure or retention has removed.
          format: int32
      description: What a batch of acks did.
    AckStatus:
      enum:
        - sent
        - failed
      type: string
      description: Whether the donor got the notification.
    ActionRate:
      required:
        - meaningfulActions
        - notifications
      type: object
      properties:
        notifications:
          type: integer
          format: int64
        meaningfulActions:
          type: integer
          format: int64
        rate:
          type: number
          description: Null with no notifications.
          format: double
          nullable: true
          readOnly: true
        low:
          type: number
          description: The lower end of the 95% Wilson interval.
          format: double
          nullable: true
          readOnly: true
        high:
          type: number
          description: The upper end of the 95% Wilson interval.
          format: double
          nullable: true
          readOnly: true
      description: How often notifications were credited with a meaningful action. Failed and cancelled ones are left out.
    ActionReport:
      required:
        - daily
        - manyRecipients
        - meaningfulActions
        - notifications
        - oneRecipient
      type: object
      properties:
        notifications:
          type: integer
          format: int64
        meaningfulActions:
          type: integer
          format: int64
        rate:
          type: number
          description: Null with no notifications.
          format: double
          nullable: true
          readOnly: true
        low:
          type: number
          description: The lower end of the 95% Wilson interval.
          format: double
          nullable: true
          readOnly: true
        high:
          type: number
          description: The upper end of the 95% Wilson interval.
          format: double
          nullable: true
          readOnly: true
        oneRecipient:
          allOf:
            - $ref: '#/components/schemas/ActionRate'
          description: 'The paper''s 1R: donors with one open recipient, for whom no policy makes a difference.'
          readOnly: true
        manyRecipients:
          allOf:
            - $ref: '#/components/schemas/ActionRate'
          description: 'The paper''s +2R: donors with a choice.'
          readOnly: true
        daily:
          type: array
          items:
            $ref: '#/components/schemas/DailyActionRate'
          readOnly: true
      description: 'The rate in total, by the number of recipients that donors had open, and by day.'
    ActivationRule:
      enum:
        - never
        - if-better
      type: string
      description: When a training makes its model the active one.
    Appeal:
      required:
        - actions
        - bloodTypes
        - categories
        - createdAt
        - dryRun
        - expected
        - id
        - lost
        - matchedAt
        - meaningfulActions
        - notified
        - recipientId
        - region
        - shortfall
        - skipped
        - spare
        - status
        - visitDate
        - warnings
        - wider
      type: object
      properties:
        id:
          type: string
        region:
          type: string
        recipientId:
          type: string
        actions:
          type: number
          format: double
        visitDate:
          type: string
          format: date
        bloodTypes:
          type: array
          items:
            type: string
            description: 'An ABO/Rh group. The numbers are stored, so they never change.'
        categories:
          type: object
          additionalProperties:
            type: string
          description: 'What its donors must have, with each antigen in one spelling.'
        radiusKm:
          type: number
          description: Null for the region's.
          format: double
          nullable: true
        maxNotifications:
          type: integer
          format: int32
          nullable: true
        status:
          allOf:
            - $ref: '#/components/schemas/AppealStatus'
          description: 'An appeal is `open` until it is `closed`, or has `ended` with its visit date.'
        notified:
          type: integer
          description: 'The notifications made, those cancelled or failed since included.'
          format: int32
        lost:
          type: integer
          description: Those of them that failed or were cancelled.
          format: int32
        expected:
          type: number
          description: 'The actions that are expected to follow the others: the sum of their weights.'
          format: double
        shortfall:
          type: number
          description: 'How far `expected` is below `actions`, or 0.'
          format: double
        meaningfulActions:
          type: integer
          description: The notifications that have been acted on so far.
          format: int32
        skipped:
          allOf:
            - $ref: '#/components/schemas/SkipCounts'
          description: 'The region''s donors whom the latest search could not ask, by reason.'
        spare:
          type: integer
          description: 'Those whom it could have asked, and did not.'
          format: int32
        limitedBy:
          type: string
          description: 'What kept the latest search short: `donors`, `slots` or `maxNotifications`. Null where it found enough.'
          nullable: true
        wider:
          type: array
          items:
            $ref: '#/components/schemas/WiderRadius'
          description: 'What greater radii would have added to the latest search, where it ran out of donors.'
        warnings:
          type: array
          items:
            type: string
        createdAt:
          type: string
          format: date-time
        matchedAt:
          type: string
          description: The time of the latest search.
          format: date-time
        closedAt:
          type: string
          format: date-time
          nullable: true
        dryRun:
          type: boolean
          description: 'True for a preview, of which nothing was stored.'
        notifications:
          type: array
          items:
            $ref: '#/components/schemas/Notification'
          description: 'Only in a dry run: the first 1,000 notifications that the call would add, best first.'
          nullable: true
      description: 'An appeal, and how far it has got.'
    AppealPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Appeal'
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    AppealReport:
      required:
        - actions
        - appeals
        - expected
        - lost
        - meaningfulActions
        - notified
        - open
        - short
        - shortfall
      type: object
      properties:
        appeals:
          type: integer
          format: int32
        open:
          type: integer
          description: Those that are neither closed nor past their visit date.
          format: int32
        short:
          type: integer
          description: The open ones that expect under 90% of their actions.
          format: int32
        actions:
          type: number
          description: The actions asked for.
          format: double
        notified:
          type: integer
          description: 'The notifications made, those cancelled or failed since included.'
          format: int64
        lost:
          type: integer
          description: Those of them that failed or were cancelled.
          format: int64
        expected:
          type: number
          description: The sum of the others' weights.
          format: double
        shortfall:
          type: number
          description: 'The sum of each appeal''s own, since what one has over helps no other.'
          format: double
        meaningfulActions:
          type: integer
          format: int64
      description: 'What some appeals asked for, and what they brought.'
    AppealRequest:
      type: object
      properties:
        recipientId:
          type: string
        actions:
          type: number
          description: 'The meaningful actions that should follow the appeal, in total. Above 0, and at most 10,000.'
          format: double
        visitDate:
          type: string
          description: 'The date to invite to: the region''s today unless given, and at most 60 days ahead.'
          format: date
          nullable: true
        bloodTypes:
          type: array
          items:
            type: string
            description: 'An ABO/Rh group. The numbers are stored, so they never change.'
          description: 'The patients'' groups. Only donors who are known to suit one of them are asked. Without any, the recipient''s own groups hold as they do in a daily run.'
          nullable: true
        categories:
          type: object
          additionalProperties:
            type: string
          description: 'Only donors who are known to have all of these are asked, as in `{"kell": "neg"}`. An antigen''s usual names and results may be spelt in any common way.'
          nullable: true
        radiusKm:
          type: number
          description: 'Replaces the region''s radius, but never a donor''s own.'
          format: double
          nullable: true
        maxNotifications:
          type: integer
          description: 'The most notifications that the appeal may make, failed and cancelled ones included.'
          format: int32
          nullable: true
      description: What a caller asks of an appeal. A new one needs its recipient and its actions.
      example:
        recipientId: bank-1
        actions: 5
        bloodTypes:
          - O-
    AppealStatus:
      enum:
        - open
        - closed
        - ended
      type: string
      description: 'An appeal is `open` until it is `closed`, or has `ended` with its visit date.'
    ArmComparison:
      required:
        - arm
        - daily
        - outcome
        - verdict
      type: object
      properties:
        arm:
          type: string
        outcome:
          allOf:
            - $ref: '#/components/schemas/ComparisonOutcome'
          description: 'Where the lift''s interval lies: above 0, below it or around it. `invalid` means that the sample-ratio check failed.'
        verdict:
          type: string
          description: 'The outcome in plain words, with what qualifies it.'
        lift:
          type: number
          description: 'The arm''s action rate over the control''s, less 1: 0.05 is 5% more.'
          format: double
          nullable: true
        low:
          type: number
          description: The lower end of the lift's interval. The intervals of all arms on all days hold together with 95% confidence.
          format: double
          nullable: true
        high:
          type: number
          description: The upper end; null also while the control has no action.
          format: double
          nullable: true
        totalLift:
          type: number
          description: 'The lift in all actions, 1R too, for an equal share of donors. Unlike `lift`, it falls when a policy holds donors back.'
          format: double
          nullable: true
        chiSquare:
          type: number
          description: 'Pearson''s statistic, uncorrected.'
          format: double
          nullable: true
        chiSquareP:
          type: number
          description: Two-sided.
          format: double
          nullable: true
        oneSidedP:
          type: number
          description: Small where the arm's rate is above the control's.
          format: double
          nullable: true
        wilcoxonP:
          type: number
          description: 'The two-sided signed-rank test of the daily rates, paired by day.'
          format: double
          nullable: true
        daily:
          type: array
          items:
            $ref: '#/components/schemas/LiftDay'
          description: One item for each mature day.
        extraDonationsPerDonor:
          type: object
          allOf:
            - $ref: '#/components/schemas/Interval'
          description: 'The arm''s `donationsPerDonor` less the control''s, adjusted for earlier donations. Its interval holds for one look, planned in advance. Null with no verdict.'
          nullable: true
        donationsVerdict:
          type: string
          description: 'What that interval shows, or why there is none. Null before the first run.'
          nullable: true
      description: 'An arm against the control, on mature +2R notifications. A figure is null until there is data for it.'
    ArmDay:
      required:
        - cumulative
        - date
        - manyRecipients
        - oneRecipient
        - pending
      type: object
      properties:
        date:
          type: string
          format: date
        pending:
          type: boolean
          description: Whether the day is still inside the attribution window.
        oneRecipient:
          allOf:
            - $ref: '#/components/schemas/ActionRate'
          description: How often notifications were credited with a meaningful action. Failed and cancelled ones are left out.
        manyRecipients:
          allOf:
            - $ref: '#/components/schemas/ActionRate'
          description: How often notifications were credited with a meaningful action. Failed and cancelled ones are left out.
        cumulative:
          allOf:
            - $ref: '#/components/schemas/ActionRate'
          description: The +2R notifications from the first day up to this one.
      description: 'An arm''s notifications of one day, whenever their actions arrived.'
    ArmReport:
      required:
        - daily
        - donors
        - fairness
        - manyRecipients
        - mature
        - modelIds
        - name
        - oneRecipient
        - pending
        - policy
        - share
      type: object
      properties:
        name:
          type: string
        share:
          type: number
          format: double
        policy:
          allOf:
            - $ref: '#/components/schemas/PolicyChoice'
          description: A policy and its settings.
        modelIds:
          type: array
          items:
            type: string
          description: 'The models that have scored the arm, in order of first use.'
        donors:
          type: integer
          description: 'Those who came due with a recipient open in the first K days, each once, whether or not the policy notified them.'
          format: int64
        oneRecipient:
          allOf:
            - $ref: '#/components/schemas/ActionRate'
          description: 'The paper''s 1R: notifications of donors with one open recipient.'
        manyRecipients:
          allOf:
            - $ref: '#/components/schemas/ActionRate'
          description: 'The paper''s +2R: notifications of donors with a choice, mature or pending.'
        mature:
          allOf:
            - $ref: '#/components/schemas/ActionRate'
          description: The +2R notifications that are past the attribution window. The comparisons rest on these.
        pending:
          allOf:
            - $ref: '#/components/schemas/ActionRate'
          description: 'The other +2R notifications, with their actions so far.'
        daily:
          type: array
          items:
            $ref: '#/components/schemas/ArmDay'
        fairness:
          allOf:
            - $ref: '#/components/schemas/FairnessReport'
          description: 'Among the arm''s own notifications, against what `rand` would have done with its donors. Its weights are what the arm''s own model expects, so they cannot compare one model with another.'
        donationsPerDonor:
          type: number
          description: 'All that the arm''s donors gave over the experiment''s visit dates, credited or not, for each of them who was not held out. Null before the first run, and where the log of donations has a gap.'
          format: double
          nullable: true
      description: One arm's results. Failed and cancelled notifications are left out of the rates.
    AssessedFairness:
      required:
        - recipients
      type: object
      properties:
        proportionality:
          type: number
          description: 'Their least normalized weight over their greatest, toward which an event with slots never counts. Null with none.'
          format: double
          nullable: true
        floor:
          type: number
          description: Their least normalized weight. Null with none.
          format: double
          nullable: true
        recipients:
          type: integer
          description: How many they are.
          format: int32
      description: Fairness over the recipients whose standing is `assessed`.
    AssessedPoint:
      required:
        - recipients
      type: object
      properties:
        proportionality:
          type: number
          description: Their least expected normalized weight over their greatest.
          format: double
          nullable: true
        floor:
          type: number
          description: Their least expected normalized weight.
          format: double
          nullable: true
        recipients:
          type: integer
          description: How many they are.
          format: int32
      description: Fairness among the recipients that are neither small nor full. Both figures are null where there is none.
    AuditEntry:
      required:
        - action
        - at
        - by
        - id
        - target
      type: object
      properties:
        id:
          type: integer
          format: int64
        at:
          type: string
          description: 'The real time, in a sandbox too.'
          format: date-time
        by:
          allOf:
            - $ref: '#/components/schemas/CallerKind'
          description: 'Who acted: an API key, a provider''s token, the command line, or the service by itself.'
        keyId:
          type: string
          description: 'The key''s id, or `jwt:` and a token''s subject. Null for a command and the service.'
          nullable: true
        keyName:
          type: string
          description: 'The key''s name, also once it is revoked. Null for any other caller.'
          nullable: true
        action:
          type: string
        target:
          type: string
        before:
          description: 'The target as it was. Null where there was none, and for an import or an export.'
        after:
          description: 'The target as it became, an import''s counts, or an export''s filters.'
      description: One change or export.
    AuditEntryPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/AuditEntry'
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    AvailabilityEntry:
      required:
        - date
      type: object
      properties:
        date:
          type: string
          format: date
          example: '2030-03-01'
        until:
          type: string
          description: The entry holds for each date from `date` to this one. Answers list each date by itself.
          format: date
          nullable: true
          example: '2030-03-01'
        probability:
          type: number
          description: 'The forecast: the chance of being open. Plans use it.'
          format: double
          nullable: true
          example: 0.9
        available:
          type: boolean
          description: 'The realization: whether it really is open. It decides the day''s run.'
          nullable: true
        slots:
          type: integer
          description: 'How many visits our notifications may fill. It beats the recipient''s own, and 0 is closed.'
          format: int32
          nullable: true
          example: 60
        hours:
          type: string
          description: 'The date''s opening hours, as a message words them. They beat the recipient''s own.'
          nullable: true
          example: 10:00 to 14:00
        movedTo:
          type: object
          allOf:
            - $ref: '#/components/schemas/MovedTo'
          description: 'On a closed date: where it takes place instead. It is replaced whole, and goes when the date reopens.'
          nullable: true
      description: 'One recipient''s availability on a date, or on each date of a range.'
    AvailabilityEntryPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/AvailabilityEntry'
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    AvailabilityResult:
      required:
        - items
        - warnings
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/AvailabilityEntry'
        next:
          type: string
          description: 'Always null: the list is whole.'
          nullable: true
        warnings:
          type: array
          items:
            type: string
          description: The recipient's dates that are already filled beyond their slots.
        told:
          type: integer
          description: 'Only in a dry run: the donors who would get a cancellation or a move.'
          format: int32
          nullable: true
        before:
          type: array
          items:
            $ref: '#/components/schemas/DateState'
          description: 'Only in a dry run: each named date as it stands without the change.'
          nullable: true
      description: 'The dates that a PUT named, as they now stand.'
    Booking:
      required:
        - date
        - donorId
        - id
        - notificationId
        - recipientId
        - region
        - status
      type: object
      properties:
        donorId:
          type: string
        recipientId:
          type: string
          description: It must be in the donor's region.
        date:
          type: string
          description: 'The day of the visit, in the region''s zone.'
          format: date
        status:
          allOf:
            - $ref: '#/components/schemas/BookingStatus'
          description: Where a booking stands. `deferred` and `donated` mean that the donor came.
        deferredUntil:
          type: string
          description: 'Defers the donor through this day. Without it, `deferred` defers them for one donation interval. No booking shortens a deferral: `PUT /donors/{id}` does.'
          format: date
          nullable: true
        bookedOn:
          type: string
          description: 'The day on which the donor booked, so that no later invitation is credited with it. It is never after the day on which the booking first arrived, and only ever moves back.'
          format: date
          nullable: true
        id:
          type: string
        region:
          type: string
        notificationId:
          type: string
          description: The invitation that is credited with it; null for none.
          format: uuid
          nullable: true
        warnings:
          type: array
          items:
            type: string
          description: 'Only in the answer to a PUT: that a live booking''s date is closed, or over its slots.'
          nullable: true
      description: A stored booking.
    BookingBody:
      type: object
      properties:
        donorId:
          type: string
        recipientId:
          type: string
          description: It must be in the donor's region.
        date:
          type: string
          description: 'The day of the visit, in the region''s zone.'
          format: date
        status:
          allOf:
            - $ref: '#/components/schemas/BookingStatus'
          description: Where a booking stands. `deferred` and `donated` mean that the donor came.
        deferredUntil:
          type: string
          description: 'Defers the donor through this day. Without it, `deferred` defers them for one donation interval. No booking shortens a deferral: `PUT /donors/{id}` does.'
          format: date
          nullable: true
        bookedOn:
          type: string
          description: 'The day on which the donor booked, so that no later invitation is credited with it. It is never after the day on which the booking first arrived, and only ever moves back.'
          format: date
          nullable: true
      description: 'A donor''s place at a recipient on a date, from any channel, and what came of it.'
      example:
        donorId: donor-1
        recipientId: bank-1
        date: '2026-03-09'
        status: booked
    BookingPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Booking'
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    BookingStatus:
      enum:
        - booked
        - cancelled
        - noShow
        - deferred
        - donated
      type: string
      description: Where a booking stands. `deferred` and `donated` mean that the donor came.
    Calibration:
      required:
        - meaningfulActions
        - notifications
      type: object
      properties:
        notifications:
          type: integer
          format: int64
        meaningfulActions:
          type: integer
          format: int64
        rate:
          type: number
          description: Null with no notifications.
          format: double
          nullable: true
          readOnly: true
        low:
          type: number
          description: The lower end of the 95% Wilson interval.
          format: double
          nullable: true
          readOnly: true
        high:
          type: number
          description: The upper end of the 95% Wilson interval.
          format: double
          nullable: true
          readOnly: true
        predicted:
          type: number
          description: The mean weight. Null with no notifications.
          format: double
          nullable: true
          readOnly: true
        ratio:
          type: number
          description: 'Observed over predicted. Under 1, donors act less often than the model expects.'
          format: double
          nullable: true
          readOnly: true
      description: 'The action rate that the model predicted, beside the one observed.'
    CalibrationBin:
      required:
        - observed
        - predicted
        - rows
      type: object
      properties:
        rows:
          type: integer
          description: How many rows the bin holds.
          format: int32
        predicted:
          type: number
          description: Their mean prediction.
          format: double
        observed:
          type: number
          description: The share of them that were credited with an action.
          format: double
      description: Rows with similar predictions.
    CalibrationReport:
      required:
        - bins
        - daily
        - meaningfulActions
        - models
        - notifications
        - pending
      type: object
      properties:
        notifications:
          type: integer
          format: int64
        meaningfulActions:
          type: integer
          format: int64
        rate:
          type: number
          description: Null with no notifications.
          format: double
          nullable: true
          readOnly: true
        low:
          type: number
          description: The lower end of the 95% Wilson interval.
          format: double
          nullable: true
          readOnly: true
        high:
          type: number
          description: The upper end of the 95% Wilson interval.
          format: double
          nullable: true
          readOnly: true
        predicted:
          type: number
          description: The mean weight. Null with no notifications.
          format: double
          nullable: true
          readOnly: true
        ratio:
          type: number
          description: 'Observed over predicted. Under 1, donors act less often than the model expects.'
          format: double
          nullable: true
          readOnly: true
        pending:
          type: integer
          description: 'Notifications still inside the attribution window, which are in no other figure here.'
          format: int64
          readOnly: true
        bins:
          type: array
          items:
            $ref: '#/components/schemas/Calibration'
          description: 'Notifications of similar weight, from the lowest to the highest.'
          readOnly: true
        models:
          type: array
          items:
            $ref: '#/components/schemas/ModelCalibration'
          description: In the order in which they were first used.
          readOnly: true
        daily:
          type: array
          items:
            $ref: '#/components/schemas/DailyCalibration'
          readOnly: true
      description: 'Calibration in total, by weight, by model and by day, of the notifications that are past the attribution window.'
    CallerKind:
      enum:
        - key
        - token
        - command
        - service
      type: string
      description: 'Who acted: an API key, a provider''s token, the command line, or the service by itself.'
    Candidate:
      required:
        - atYearlyCap
        - available
        - distanceKm
        - full
        - product
        - recipientId
        - value
        - weight
      type: object
      properties:
        recipientId:
          type: string
        distanceKm:
          type: number
          format: double
        weight:
          type: number
          description: The model's chance of a meaningful action.
          format: double
        available:
          type: boolean
          description: 'Whether it is open, with room, on a date that today''s notifications invite to.'
        price:
          type: number
          description: The recipient's price in the latest `priced` plan; null under other policies.
          format: double
          nullable: true
        score:
          type: number
          description: '(Value + price − 1 − slots for each weight × slot price) × weight, by which `priced` ranks the available recipients.'
          format: double
          nullable: true
        visitDate:
          type: string
          description: The one of those dates that a run would invite the donor to; null where none suits.
          format: date
          nullable: true
        full:
          type: boolean
          description: 'Whether it is open on such a date, and all of those are full, or take no more today.'
        slotPrice:
          type: number
          description: What one more slot on the visit date is worth; null where slots do not bind.
          format: double
          nullable: true
        product:
          allOf:
            - $ref: '#/components/schemas/Product'
          description: What it collects.
        value:
          type: number
          description: 'What an action by this donor is worth there, by the stock of that product. 1 is neutral.'
          format: double
        atYearlyCap:
          type: boolean
          description: Whether the yearly cap of that product bars the donor on all of those dates.
      description: One edge.
    Candidates:
      required:
        - date
        - due
        - items
        - modelId
        - reason
        - unscored
        - value
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Candidate'
        next:
          type: string
          description: 'Always null: the list is whole.'
          nullable: true
        date:
          type: string
          format: date
        due:
          type: boolean
        reason:
          type: string
          description: '`due`, or the first that holds of `optedOut`, `deferred`, `paused`, `unreachable`, `age`, `donationInterval`, `yearlyCap`, `booked`, `appealsOnly`, `heldOut`, `notifiedRecently`, `notDue`, `visitWeekdays` and `notNeeded`.'
        nextDueOn:
          type: string
          description: The first day on which none of those holds but `notNeeded`; null where one holds for good.
          format: date
          nullable: true
        arm:
          type: string
          nullable: true
        modelId:
          type: string
        value:
          type: number
          description: 'What an action by a donor of this blood group is worth, by the stock of red cells. 1 is neutral.'
          format: double
        unscored:
          type: array
          items:
            $ref: '#/components/schemas/UnscoredCandidate'
          description: 'The edges that runs leave out, since the model gives them no probability.'
      description: A donor's edges today.
    Claim:
      required:
        - items
        - leasedUntil
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/ClaimedNotification'
        leasedUntil:
          type: string
          format: date-time
      description: Notifications that are yours to send until the lease ends.
    ClaimBody:
      type: object
      properties:
        limit:
          type: integer
          description: '100 unless given, and at most 10,000.'
          format: int32
        leaseSeconds:
          type: integer
          description: '300 unless given, and at most a day.'
          format: int32
        region:
          type: string
          description: Only this region's; all unless given.
          nullable: true
      description: 'How much to claim, and for how long.'
      example:
        limit: 100
        leaseSeconds: 300
    ClaimedFollowUp:
      required:
        - categories
        - donorId
        - id
        - isShort
        - kind
        - madeAt
        - recipientId
        - region
        - status
        - visitDate
      type: object
      properties:
        id:
          type: string
          description: Use it as the idempotency key of your send.
          format: uuid
        kind:
          allOf:
            - $ref: '#/components/schemas/FollowUpKind'
          description: What a follow-up tells the donor.
        region:
          type: string
        donorId:
          type: string
        recipientId:
          type: string
        visitDate:
          type: string
          description: 'The date that is cancelled, moved, coming or missed.'
          format: date
        recipientName:
          type: string
          nullable: true
        recipientAddress:
          type: string
          nullable: true
        hours:
          type: string
          description: 'The date''s own, or else the recipient''s.'
          nullable: true
        movedTo:
          type: object
          allOf:
            - $ref: '#/components/schemas/Visit'
          description: 'For `moved`: where it takes place now.'
          nullable: true
        nextVisit:
          type: object
          allOf:
            - $ref: '#/components/schemas/Visit'
          description: 'For an unsent `missed`: the next date that suits the donor, if there is one.'
          nullable: true
        status:
          allOf:
            - $ref: '#/components/schemas/NotificationStatus'
          description: '`cancelled` means that it lapsed before it was acked.'
        madeAt:
          type: string
          format: date-time
        categories:
          type: object
          additionalProperties:
            type: string
          description: 'The donor''s, such as a language and a channel.'
        isShort:
          type: boolean
          description: Whether a fresh report has the stock of the donor's group under its target.
      description: 'A follow-up, with what its message needs to know of the donor.'
    ClaimedNotification:
      required:
        - candidates
        - categories
        - date
        - distanceKm
        - donorId
        - isShort
        - meaningfulAction
        - recipientId
        - region
        - status
        - visitDate
        - weight
      type: object
      properties:
        id:
          type: string
          description: Use it as the idempotency key of your send. Null only in a dry run.
          format: uuid
          nullable: true
        date:
          type: string
          format: date
        region:
          type: string
        donorId:
          type: string
        recipientId:
          type: string
        weight:
          type: number
          description: The model's chance of a meaningful action.
          format: double
        distanceKm:
          type: number
          format: double
        candidates:
          type: integer
          description: How many of the donor's recipients were open.
          format: int32
        propensity:
          type: number
          description: The chance that the policy made this choice; null where it is not known exactly.
          format: double
          nullable: true
        arm:
          type: string
          description: Null outside an experiment.
          nullable: true
        status:
          allOf:
            - $ref: '#/components/schemas/NotificationStatus'
          description: Where a notification stands. `sent` is final.
        meaningfulAction:
          type: boolean
        visitDate:
          type: string
          description: The date to invite the donor to.
          format: date
        cancelReason:
          type: string
          description: 'Whose change cancelled it: `donor` or `recipient`. Null unless it is `cancelled`.'
          nullable: true
        appealId:
          type: string
          description: The appeal that made it; null for one of the daily run.
          nullable: true
        modelId:
          type: string
          description: The model that gave the weight.
          nullable: true
        recipientName:
          type: string
          description: The recipient's name when the notification was made. A later change does not alter it.
          nullable: true
        recipientAddress:
          type: string
          description: Its address then.
          nullable: true
        hours:
          type: string
          description: 'The visit date''s own hours then, or else the recipient''s.'
          nullable: true
        categories:
          type: object
          additionalProperties:
            type: string
          description: 'The donor''s, such as a language and a channel, as they were when it was chosen.'
          readOnly: true
        isShort:
          type: boolean
          description: Whether a fresh report has the stock of the donor's group under its target.
      description: 'A notification, with what its message needs to know of the donor.'
    Clock:
      required:
        - now
      type: object
      properties:
        now:
          type: string
          format: date-time
    ClockBody:
      required:
        - now
      type: object
      properties:
        now:
          type: string
          description: 'With no offset, it is read in the default region''s zone.'
          format: date-time
          example: '2030-03-01T06:00:00Z'
    ComparisonOutcome:
      enum:
        - undecided
        - better
        - worse
        - invalid
      type: string
      description: 'Where the lift''s interval lies: above 0, below it or around it. `invalid` means that the sample-ratio check failed.'
    DailyActionRate:
      required:
        - date
        - meaningfulActions
        - notifications
      type: object
      properties:
        notifications:
          type: integer
          format: int64
        meaningfulActions:
          type: integer
          format: int64
        rate:
          type: number
          description: Null with no notifications.
          format: double
          nullable: true
          readOnly: true
        low:
          type: number
          description: The lower end of the 95% Wilson interval.
          format: double
          nullable: true
          readOnly: true
        high:
          type: number
          description: The upper end of the 95% Wilson interval.
          format: double
          nullable: true
          readOnly: true
        date:
          type: string
          format: date
      description: 'The rate of one day''s notifications, whenever their actions arrived.'
    DailyCalibration:
      required:
        - date
        - meaningfulActions
        - notifications
      type: object
      properties:
        notifications:
          type: integer
          format: int64
        meaningfulActions:
          type: integer
          format: int64
        rate:
          type: number
          description: Null with no notifications.
          format: double
          nullable: true
          readOnly: true
        low:
          type: number
          description: The lower end of the 95% Wilson interval.
          format: double
          nullable: true
          readOnly: true
        high:
          type: number
          description: The upper end of the 95% Wilson interval.
          format: double
          nullable: true
          readOnly: true
        predicted:
          type: number
          description: The mean weight. Null with no notifications.
          format: double
          nullable: true
          readOnly: true
        ratio:
          type: number
          description: 'Observed over predicted. Under 1, donors act less often than the model expects.'
          format: double
          nullable: true
          readOnly: true
        date:
          type: string
          format: date
          readOnly: true
      description: The calibration of one day's notifications.
    DateNeed:
      required:
        - booked
        - date
        - donations
        - expected
        - filled
        - meaningfulActions
        - notifications
        - outlook
        - recipientId
        - slots
      type: object
      properties:
        recipientId:
          type: string
        recipientName:
          type: string
          nullable: true
        date:
          type: string
          format: date
        slots:
          type: integer
          description: 0 for a date that has closed since donors were invited to it.
          format: int32
        booked:
          type: integer
          description: 'Its live and kept bookings, from any channel.'
          format: int32
        expected:
          type: number
          description: 'The visits to expect: the bookings that will show, and what unanswered invitations can still bring.'
          format: double
        filled:
          type: number
          description: 'The slots that those take. A booking takes a whole slot, whether or not its donor comes.'
          format: double
        notifications:
          type: integer
          format: int64
        meaningfulActions:
          type: integer
          format: int64
        donations:
          type: integer
          description: 'The donors who gave there that day, wherever they were invited to.'
          format: int32
        projected:
          type: number
          description: 'The slots that will be filled after its last run, at the recipient''s recent pace. Null until a run could invite to it.'
          format: double
          nullable: true
        price:
          type: number
          description: 'What one more slot is worth in the latest `priced` plan, in value × weight. 0 where slots are not the limit. Null where no such plan prices the date.'
          format: double
          nullable: true
        outlook:
          allOf:
            - $ref: '#/components/schemas/Outlook'
          description: 'Where a date is heading. `upcoming`: no run could invite to it yet. `short`: it is projected to end under 90% of its slots. `filling`: it is projected to reach that. `full`: 98% is filled. `closed`: it has no slots left to fill, since it has closed.'
          readOnly: true
        movedTo:
          type: object
          allOf:
            - $ref: '#/components/schemas/MovedTo'
          description: Only for a date from today on that has moved.
          nullable: true
      description: One recipient's slots on one visit date. Failed and cancelled notifications are left out.
    DateState:
      required:
        - booked
        - date
        - open
      type: object
      properties:
        date:
          type: string
          format: date
        open:
          type: boolean
          description: 'Whether it is open, or a forecast says that it may be.'
        slots:
          type: integer
          description: 'The date''s own, or else the recipient''s. Null is no limit.'
          format: int32
          nullable: true
        booked:
          type: integer
          description: Its bookings that have no outcome yet.
          format: int32
      description: What a recipient's own settings and a date's entry come to.
    DeliveryOutcome:
      enum:
        - delivered
        - failed
      type: string
      description: Whether the receiver took the event.
    DonationKind:
      enum:
        - unstated
        - listed
        - whole
        - plasma
        - platelets
      type: string
      description: 'What a report says was given. One that does not say counts as whole blood, unless another of the same date does.'
    DonationRule:
      required:
        - intervalDays
        - product
      type: object
      properties:
        product:
          allOf:
            - $ref: '#/components/schemas/Product'
          description: 'What a donor gives: whole blood, plasma or platelets.'
        sex:
          enum:
            - female
            - male
            - null
          type: string
          description: Whom it is for. Null is everybody who has no rule of their own sex.
          nullable: true
        intervalDays:
          type: integer
          description: The days after such a donation in which the donor can give nothing.
          format: int32
        maxPerYear:
          type: integer
          description: The most such donations in 365 days. At 0 these donors are never asked for the product.
          format: int32
          nullable: true
      description: How often a product may be given.
    Donor:
      required:
        - appealsOnly
        - awaitsConsent
        - heldOut
        - id
        - latitude
        - longitude
        - unreachable
      type: object
      properties:
        latitude:
          type: number
          format: double
        longitude:
          type: number
          format: double
        region:
          type: string
          description: '`default` unless given.'
          nullable: true
        bloodType:
          type: string
          description: An unknown group is compatible with every recipient.
          nullable: true
        optedIn:
          type: boolean
          description: 'False opts the donor out. True gives a consent that a list left blank, but never ends an opt-out: only `POST /donors/{id}/opt-in` does.'
          nullable: true
        unreachable:
          type: boolean
          description: 'Bars the donor. An ack with the reason `undeliverable` sets it, and false or null clears it.'
        firstDay:
          type: string
          description: 'The first day on which the donor may be notified, which fixes their place in the K-day cycle.'
          format: date
          nullable: true
        lastDonatedOn:
          type: string
          description: Starts the donation interval. A later donation that feedback reported takes precedence.
          format: date
          nullable: true
        pausedUntil:
          type: string
          description: The last day of a pause. The donor can be notified from the day after.
          format: date
          nullable: true
        deferredUntil:
          type: string
          description: The last day of the blood service's own bar; `9999-12-31` is for good. Null ends it.
          format: date
          nullable: true
        sex:
          enum:
            - female
            - male
            - null
          type: string
          description: Null takes the strictest donation rule.
          nullable: true
        birthDate:
          type: string
          description: 'Gives the exact age, and sets `birthYear`.'
          format: date
          nullable: true
        birthYear:
          type: integer
          description: 'Gives the age as years pass, and beats `age`. Without `birthDate`, the donor must pass an age limit whatever their birthday. Another year than that of the stored `birthDate` clears the date.'
          format: int32
          nullable: true
        k:
          type: integer
          description: 'The donor''s own gap in days, which can only lengthen the region''s.'
          format: int32
          nullable: true
        radiusKm:
          type: number
          description: 'The donor''s own distance, which replaces the region''s.'
          format: double
          nullable: true
        otherPlaces:
          type: array
          items:
            $ref: '#/components/schemas/OtherPlace'
          description: 'Up to two more places, such as work. An edge''s distance is the least.'
          nullable: true
        visitWeekdays:
          type: array
          items:
            $ref: '#/components/schemas/Weekday'
          description: The days on which they can give. Null is every day.
          nullable: true
        urgentAppeals:
          type: boolean
          description: Their explicit consent to hear of an appeal sooner than K days after a notification; false at first.
          nullable: true
        appealsOnly:
          type: boolean
          description: True keeps a rare donor for appeals. They get no routine invitation.
        homeRecipientId:
          type: string
          description: 'Their usual site. Without it, that is where they gave most. A new donor without coordinates is placed there.'
          nullable: true
        age:
          type: number
          format: double
          nullable: true
        city:
          type: string
          nullable: true
        friendCount:
          type: number
          format: double
          nullable: true
        hubViews30d:
          type: number
          description: Visits to your donation pages in the last 30 days.
          format: double
          nullable: true
        activeDays30d:
          type: number
          description: Days of the last 30 on which the donor used your app.
          format: double
          nullable: true
        joinedOn:
          type: string
          format: date
          nullable: true
        attributes:
          type: object
          additionalProperties:
            type: number
            format: double
          description: 'Extra numeric features, for your own models.'
          nullable: true
        categories:
          type: object
          additionalProperties:
            type: string
          description: 'Extra features whose values are text, such as a channel.'
          nullable: true
        id:
          type: string
        awaitsConsent:
          type: boolean
          description: Whether a list left their consent blank. A later yes opts them in.
        openDeferral:
          enum:
            - flag
            - status
            - null
          type: string
          description: 'Set where a list''s `flag` or `status` deferred them with no end. A later list can end that, unless a PUT has given `deferredUntil` since.'
          nullable: true
        bookedUntil:
          type: string
          description: The latest date of their bookings that are still `booked`. They are not asked up to it.
          format: date
          nullable: true
        usualRecipientId:
          type: string
          description: 'Their usual site: `homeRecipientId`, or else where they gave most. A tie goes to the latest.'
          nullable: true
        heldOut:
          type: boolean
          description: 'Whether they are in their region''s holdout, and so get no routine invitation.'
        lastNotifiedOn:
          type: string
          format: date
          nullable: true
        lastActionOn:
          type: string
          description: The day of the donor's last meaningful action.
          format: date
          nullable: true
      description: 'A donor, with what the service knows of their history.'
    DonorBody:
      type: object
      properties:
        latitude:
          type: number
          format: double
        longitude:
          type: number
          format: double
        region:
          type: string
          description: '`default` unless given.'
          nullable: true
        bloodType:
          type: string
          description: An unknown group is compatible with every recipient.
          nullable: true
        optedIn:
          type: boolean
          description: 'False opts the donor out. True gives a consent that a list left blank, but never ends an opt-out: only `POST /donors/{id}/opt-in` does.'
          nullable: true
        unreachable:
          type: boolean
          description: 'Bars the donor. An ack with the reason `undeliverable` sets it, and false or null clears it.'
          nullable: true
        firstDay:
          type: string
          description: 'The first day on which the donor may be notified, which fixes their place in the K-day cycle.'
          format: date
          nullable: true
        lastDonatedOn:
          type: string
          description: Starts the donation interval. A later donation that feedback reported takes precedence.
          format: date
          nullable: true
        pausedUntil:
          type: string
          description: The last day of a pause. The donor can be notified from the day after.
          format: date
          nullable: true
        deferredUntil:
          type: string
          description: The last day of the blood service's own bar; `9999-12-31` is for good. Null ends it.
          format: date
          nullable: true
        sex:
          enum:
            - female
            - male
            - null
          type: string
          description: Null takes the strictest donation rule.
          nullable: true
        birthDate:
          type: string
          description: 'Gives the exact age, and sets `birthYear`.'
          format: date
          nullable: true
        birthYear:
          type: integer
          description: 'Gives the age as years pass, and beats `age`. Without `birthDate`, the donor must pass an age limit whatever their birthday. Another year than that of the stored `birthDate` clears the date.'
          format: int32
          nullable: true
        k:
          type: integer
          description: 'The donor''s own gap in days, which can only lengthen the region''s.'
          format: int32
          nullable: true
        radiusKm:
          type: number
          description: 'The donor''s own distance, which replaces the region''s.'
          format: double
          nullable: true
        otherPlaces:
          type: array
          items:
            $ref: '#/components/schemas/OtherPlace'
          description: 'Up to two more places, such as work. An edge''s distance is the least.'
          nullable: true
        visitWeekdays:
          type: array
          items:
            $ref: '#/components/schemas/Weekday'
          description: The days on which they can give. Null is every day.
          nullable: true
        urgentAppeals:
          type: boolean
          description: Their explicit consent to hear of an appeal sooner than K days after a notification; false at first.
          nullable: true
        appealsOnly:
          type: boolean
          description: True keeps a rare donor for appeals. They get no routine invitation.
          nullable: true
        homeRecipientId:
          type: string
          description: 'Their usual site. Without it, that is where they gave most. A new donor without coordinates is placed there.'
          nullable: true
        age:
          type: number
          format: double
          nullable: true
        city:
          type: string
          nullable: true
        friendCount:
          type: number
          format: double
          nullable: true
        hubViews30d:
          type: number
          description: Visits to your donation pages in the last 30 days.
          format: double
          nullable: true
        activeDays30d:
          type: number
          description: Days of the last 30 on which the donor used your app.
          format: double
          nullable: true
        joinedOn:
          type: string
          format: date
          nullable: true
        attributes:
          type: object
          additionalProperties:
            type: number
            format: double
          description: 'Extra numeric features, for your own models.'
          nullable: true
        categories:
          type: object
          additionalProperties:
            type: string
          description: 'Extra features whose values are text, such as a channel.'
          nullable: true
      description: 'A donor. A new one needs a latitude and a longitude, or a home site. The service holds no names or contact details.'
      example:
        latitude: 18.52
        longitude: 73.86
        bloodType: O+
        age: 34
        city: Pune
    DonorExport:
      required:
        - bookings
        - donations
        - expiredNotifications
        - feedback
        - followUps
        - id
        - notifications
        - preMatches
      type: object
      properties:
        id:
          type: string
        donor:
          type: object
          allOf:
            - $ref: '#/components/schemas/Donor'
          description: Null once erased.
          nullable: true
        history:
          type: object
          allOf:
            - $ref: '#/components/schemas/DonorHistory'
          description: Null once erased.
          nullable: true
        notifications:
          type: array
          items:
            $ref: '#/components/schemas/StoredNotification'
          description: Those of every status.
        followUps:
          type: array
          items:
            $ref: '#/components/schemas/StoredFollowUp'
        feedback:
          type: array
          items:
            $ref: '#/components/schemas/Feedback'
        donations:
          type: array
          items:
            $ref: '#/components/schemas/ReportedDonation'
        bookings:
          type: array
          items:
            $ref: '#/components/schemas/StoredBooking'
        preMatches:
          type: array
          items:
            $ref: '#/components/schemas/PlannedMatch'
          description: What a stored plan of one of the paper's programs intends for them.
        expiredNotifications:
          type: array
          items:
            $ref: '#/components/schemas/ExpiredNotification'
          description: 'Those that retention has dropped, and still knows by a hash of the id.'
        erased:
          type: object
          allOf:
            - $ref: '#/components/schemas/KeptBars'
          description: Null while the donor is stored.
          nullable: true
      description: All that is held about one donor.
    DonorHistory:
      required:
        - actedAt
        - cycleStart
        - donationDates
        - donationProducts
        - gaveAt
        - gaveOn
      type: object
      properties:
        cycleStart:
          type: string
          description: 'Under fixed timing they are due on this day, and every K days after it.'
          format: date
        enteredOn:
          type: string
          description: 'When they were loaded, or moved into their region. Null where it was not recorded.'
          format: date
          nullable: true
        optedOutOn:
          type: string
          description: 'When they last opted out. Null for never, and where it was not recorded.'
          format: date
          nullable: true
        listedDonationOn:
          type: string
          description: The last donation as the donor list gave it.
          format: date
          nullable: true
        reportedDonationOn:
          type: string
          description: The last donation that feedback reported.
          format: date
          nullable: true
        donationDates:
          type: array
          items:
            type: string
            format: date
          description: 'Those of the last year, which the donation rules count.'
        donationProducts:
          type: array
          items:
            $ref: '#/components/schemas/Product'
          description: What was given on each of those dates.
        previousNotifiedOn:
          type: string
          description: The notification before the last.
          format: date
          nullable: true
        randNotifiedOn:
          type: string
          description: The last day on which `rand` would have notified them.
          format: date
          nullable: true
        notificationCount:
          type: integer
          description: Without failed sends. Null where it is not counted yet.
          format: int32
          nullable: true
        actedAt:
          type: array
          items:
            type: string
          description: The recipient of each notification that they acted on.
        gaveOn:
          type: array
          items:
            type: string
            format: date
          description: 'The dates of their latest donations, which outlive retention.'
        gaveAt:
          type: array
          items:
            type: string
          description: Where each of those was given; null where it is not known. Empty where none is.
      description: What the service keeps on a donor's record for its own rules and models.
    DonorPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Donor'
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    DriveFill:
      required:
        - atMost
        - atRandom
        - fills
        - runs
        - visitDays
      type: object
      properties:
        visitDays:
          type: integer
          format: int32
        runs:
          type: integer
          description: The runs to come that can invite to it.
          format: int32
        atMost:
          type: number
          description: If every donor whom those runs can ask is invited to this recipient.
          format: double
        atRandom:
          type: number
          description: If each is invited to any of the open recipients in their range.
          format: double
        fills:
          type: boolean
          description: Whether `atMost` reaches 90% of the slots.
      description: 'The slots that a date ends with filled, under one value of `visitDays`.'
    DriveForecast:
      required:
        - donorsInRange
        - settings
      type: object
      properties:
        donorsInRange:
          type: integer
          description: Whether or not they can be asked. In a large region it is estimated from a sample.
          format: int32
        settings:
          type: array
          items:
            $ref: '#/components/schemas/DriveFill'
          description: 'Under the region''s own `visitDays`, and then under each greater one of 7, 14 and 28 that gives the date more runs.'
      description: 'How full the daily runs can get a date, were it open with these slots. It goes by today''s donors.'
    Estimate:
      required:
        - expected
        - high
        - low
      type: object
      properties:
        expected:
          type: number
          format: double
        low:
          type: number
          format: double
        high:
          type: number
          format: double
      description: 'A number of units, and the range that holds it four times in five.'
    Evaluation:
      required:
        - auc
        - calibration
        - constantLogLoss
        - logLoss
        - observed
        - predicted
      type: object
      properties:
        auc:
          type: number
          description: The chance that an action is ranked above a non-action. 0.5 is no skill.
          format: double
        logLoss:
          type: number
          description: Lower is better.
          format: double
        constantLogLoss:
          type: number
          description: 'The log loss of always predicting the training rows'' action rate: the figure to beat.'
          format: double
        predicted:
          type: number
          description: The mean prediction.
          format: double
        observed:
          type: number
          description: The share of rows that were credited with an action.
          format: double
        calibration:
          type: array
          items:
            $ref: '#/components/schemas/CalibrationBin'
          description: 'Up to ten bins of about equal size, from the lowest predictions to the highest.'
      description: How well predictions fit rows that the model was not trained on.
    EvaluationBody:
      type: object
      properties:
        region:
          type: string
          description: All regions unless given.
          nullable: true
          example: default
        from:
          type: string
          description: 'The first date of notification. Unless given, the first after those that either model was fitted to here.'
          format: date
          nullable: true
          example: '2020-01-01'
        to:
          type: string
          description: The last date of notification.
          format: date
          nullable: true
          example: '2099-12-31'
      description: Which notifications to judge on. Every field may be left out.
      example:
        from: '2020-01-01'
    Experiment:
      required:
        - arms
        - from
        - id
        - status
        - stoppedAt
        - to
      type: object
      properties:
        region:
          type: string
          description: '`default` unless given.'
          nullable: true
        from:
          type: string
          description: 'The first date, in the region''s zone. Days that have already run stay outside the experiment.'
          format: date
        to:
          type: string
          description: The last date.
          format: date
        arms:
          type: array
          items:
            $ref: '#/components/schemas/ExperimentArm'
          description: 'Two to ten arms, control first. Their shares add up to 1. A stored arm keeps what is left out of it.'
        salt:
          type: string
          description: Decides the split. Random unless given; the same salt and shares put each donor in the same arm again.
          nullable: true
        id:
          type: string
        status:
          allOf:
            - $ref: '#/components/schemas/ExperimentStatus'
          description: Where an experiment stands in time.
        stoppedAt:
          type: string
          format: date-time
          nullable: true
      description: 'An experiment, and where it stands.'
    ExperimentArm:
      required:
        - name
        - policy
        - share
      type: object
      properties:
        name:
          type: string
        share:
          type: number
          description: The arm's share of the region's donors.
          format: double
        policy:
          allOf:
            - $ref: '#/components/schemas/PolicyChoice'
          description: A policy and its settings.
        modelId:
          type: string
          description: 'The model that scores the arm''s donors. Null is the region''s model, or else the active one.'
          nullable: true
      description: 'A part of the region''s donors, and the policy and the model that they get.'
    ExperimentBody:
      type: object
      properties:
        region:
          type: string
          description: '`default` unless given.'
          nullable: true
        from:
          type: string
          description: 'The first date, in the region''s zone. Days that have already run stay outside the experiment.'
          format: date
        to:
          type: string
          description: The last date.
          format: date
        arms:
          type: array
          items:
            $ref: '#/components/schemas/ExperimentArm'
          description: 'Two to ten arms, control first. Their shares add up to 1. A stored arm keeps what is left out of it.'
        salt:
          type: string
          description: Decides the split. Random unless given; the same salt and shares put each donor in the same arm again.
          nullable: true
      description: An A/B test of policies or models in one region. A new one needs its dates and its arms.
      example:
        from: '2030-03-01'
        to: '2030-03-28'
        arms:
          - name: control
            share: 0.5
            policy:
              name: rand
          - name: test
            share: 0.5
            policy:
              name: max
    ExperimentPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Experiment'
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    ExperimentReport:
      required:
        - arms
        - comparisons
        - days
        - from
        - id
        - immatureDays
        - modelIds
        - region
        - status
        - to
        - warnings
      type: object
      properties:
        id:
          type: string
        region:
          type: string
        from:
          type: string
          format: date
        to:
          type: string
          format: date
        status:
          allOf:
            - $ref: '#/components/schemas/ExperimentStatus'
          description: Where an experiment stands in time.
        days:
          type: integer
          description: The days that have run with it.
          format: int32
        immatureDays:
          type: integer
          description: 'Those of them still inside the attribution window. They may yet gain actions, so they are pending, and no comparison uses them.'
          format: int32
        sampleRatioP:
          type: number
          description: The chance of the arms' `donors` lying this far from the shares. Below 0.001 no verdict is given.
          format: double
          nullable: true
        modelIds:
          type: array
          items:
            type: string
          description: 'The models that have scored any arm, in order of first use.'
        warnings:
          type: array
          items:
            type: string
          description: What limits the reading of the figures.
        arms:
          type: array
          items:
            $ref: '#/components/schemas/ArmReport'
          description: Control first.
        comparisons:
          type: array
          items:
            $ref: '#/components/schemas/ArmComparison'
          description: 'Each other arm against the control, on the mature days.'
      description: What an experiment has shown so far.
    ExperimentStatus:
      enum:
        - scheduled
        - running
        - finished
        - stopped
      type: string
      description: Where an experiment stands in time.
    ExpiredNotification:
      required:
        - date
        - id
        - region
      type: object
      properties:
        id:
          type: string
          format: uuid
        date:
          type: string
          format: date
        region:
          type: string
      description: A notification of which only the id is left.
    FairnessDay:
      required:
        - assessed
        - date
        - notifications
        - weight
      type: object
      properties:
        date:
          type: string
          format: date
        proportionality:
          type: number
          description: From the report's first day up to this one.
          format: double
          nullable: true
        floor:
          type: number
          description: From the report's first day up to this one.
          format: double
          nullable: true
        assessed:
          allOf:
            - $ref: '#/components/schemas/AssessedFairness'
          description: 'The same, over the recipients that the whole report assesses.'
        weight:
          type: number
          description: This day's alone.
          format: double
        notifications:
          type: integer
          description: This day's alone.
          format: int64
      description: One day of a fairness report.
    FairnessReport:
      required:
        - assessed
        - daily
        - from
        - modelIds
        - policy
        - recipients
        - region
        - target
        - to
        - weight
      type: object
      properties:
        region:
          type: string
        from:
          type: string
          format: date
        to:
          type: string
          format: date
        policy:
          allOf:
            - $ref: '#/components/schemas/PolicyChoice'
          description: The region's policy now.
        proportionality:
          type: number
          description: 'The paper''s Gamma: the least normalized weight over the greatest, of every recipient that is owed anything. Null with no data.'
          format: double
          nullable: true
        floor:
          type: number
          description: The least normalized weight. Null with no data.
          format: double
          nullable: true
        assessed:
          allOf:
            - $ref: '#/components/schemas/AssessedFairness'
          description: The same two figures over the assessed recipients. The target applies to these.
        weight:
          type: number
          description: 'The expected number of meaningful actions, by the model. Failed and cancelled notifications are left out.'
          format: double
        weightVsRand:
          type: number
          description: The weight over what `rand` would have had through the same losses.
          format: double
          nullable: true
        weightVsMax:
          type: number
          description: The weight over what `max` would have had through the same losses.
          format: double
          nullable: true
        daily:
          type: array
          items:
            $ref: '#/components/schemas/FairnessDay'
        recipients:
          type: array
          items:
            $ref: '#/components/schemas/RecipientFairness'
          description: 'Least served first. Those owed nothing come last, and count toward neither fairness figure.'
        modelIds:
          type: array
          items:
            type: string
          description: 'The models whose weights are added up here. Where there are several, the one that predicts more counts for more.'
        target:
          allOf:
            - $ref: '#/components/schemas/FairnessTarget'
          description: That of the policies that were played on those days. A later change does not move it.
        verdict:
          enum:
            - met
            - pending
            - near
            - missed
            - none
            - mixed
            - null
          type: string
          description: Null while no recipient is assessed.
          nullable: true
      description: How evenly a region's recipients were served over some days.
    FairnessTarget:
      type: object
      properties:
        proportionality:
          type: number
          format: double
          nullable: true
        floor:
          type: number
          format: double
          nullable: true
      description: The fairness that policies aim for. At most one of the two is set.
    Feature:
      required:
        - canBeMissing
        - description
        - name
        - owner
      type: object
      properties:
        name:
          type: string
        owner:
          allOf:
            - $ref: '#/components/schemas/FeatureOwner'
          description: 'Whether it describes the donor, the recipient or the two together.'
        description:
          type: string
        canBeMissing:
          type: boolean
          description: Whether a model must be ready to get NaN for it.
      description: A feature that the service works out for every edge.
    FeatureImportance:
      required:
        - feature
        - share
      type: object
      properties:
        feature:
          type: string
        share:
          type: number
          format: double
      description: A feature's share of the gain of all splits.
    FeatureOwner:
      enum:
        - donor
        - recipient
        - edge
      type: string
    FeaturePage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Feature'
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    Feed:
      enum:
        - none
        - visits
        - bookings
      type: string
      description: 'What a region reports of its invitations. `bookings`: they arrive before the visit, so silence counts. `visits`: most are known only afterwards. `none`: too little of either, so the model is believed.'
    FeedGap:
      required:
        - from
        - region
        - to
      type: object
      properties:
        region:
          type: string
        from:
          type: string
          format: date
        to:
          type: string
          format: date
      description: 'Dates of notification, both included, for which a region''s feedback is missing in whole or in part.'
    Feedback:
      required:
        - action
        - donorId
        - notificationId
        - occurredAt
        - receivedAt
        - recipientId
        - region
      type: object
      properties:
        notificationId:
          type: string
          format: uuid
        donorId:
          type: string
        recipientId:
          type: string
        region:
          type: string
        action:
          allOf:
            - $ref: '#/components/schemas/FeedbackAction'
          description: What the donor did. `donation` also starts the donation interval.
        occurredAt:
          type: string
          format: date-time
        receivedAt:
          type: string
          format: date-time
      description: A stored action.
    FeedbackAction:
      enum:
        - reminder
        - call
        - appointment
        - share
        - donation
        - other
      type: string
      description: What the donor did. `donation` also starts the donation interval.
    FeedbackBody:
      required:
        - action
      type: object
      properties:
        notificationId:
          type: string
          format: uuid
          nullable: true
        donorId:
          type: string
          description: 'Stands in for `notificationId`: the action goes to the donor''s latest notification that was inside the attribution window at the time. Beside that id, it is used only where the notification is no longer stored.'
          nullable: true
        action:
          allOf:
            - $ref: '#/components/schemas/FeedbackAction'
          description: What the donor did. `donation` also starts the donation interval.
        recipientId:
          type: string
          description: 'Where the donation was given, or the appointment is. Only a notification about that recipient is then credited.'
          nullable: true
        occurredAt:
          type: string
          description: Now unless given. With no offset it is read in the region's zone.
          format: date-time
          nullable: true
        product:
          enum:
            - whole
            - plasma
            - platelets
            - null
          type: string
          description: 'What a donation gave. Without it the donation counts as whole blood, unless another report of that date says.'
          nullable: true
      description: 'An action that a donor took. It names the notification, the donor, or both.'
      example:
        notificationId: 000b4a17-a94e-8ce8-9730-e0d700000001
        action: appointment
    FeedbackPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Feedback'
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    FeedbackResult:
      required:
        - duplicates
        - erased
        - recorded
        - unattributed
      type: object
      properties:
        recorded:
          type: integer
          format: int32
        duplicates:
          type: integer
          description: Actions that were already known.
          format: int32
        erased:
          type: integer
          description: Actions whose notification or donor erasure or retention has removed.
          format: int32
        unattributed:
          type: integer
          description: 'Actions that no notification is credited with: none was recent enough, or about that site.'
          format: int32
      description: What a batch of feedback did.
    Flow:
      required:
        - bloodType
        - date
        - product
        - region
      type: object
      properties:
        region:
          type: string
        date:
          type: string
          format: date
        bloodType:
          type: string
          description: 'A blood group such as O-, or O, A, B or AB for both of its signs.'
        product:
          allOf:
            - $ref: '#/components/schemas/Product'
          description: 'What a donor gives: whole blood, plasma or platelets.'
        issued:
          type: number
          format: double
          nullable: true
        collected:
          type: number
          format: double
          nullable: true
        expired:
          type: number
          format: double
          nullable: true
      description: 'The units of one group and product that moved on one date. Null is unknown, which is not 0.'
    FlowPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Flow'
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    FollowUp:
      required:
        - donorId
        - id
        - kind
        - madeAt
        - recipientId
        - region
        - status
        - visitDate
      type: object
      properties:
        id:
          type: string
          description: Use it as the idempotency key of your send.
          format: uuid
        kind:
          allOf:
            - $ref: '#/components/schemas/FollowUpKind'
          description: What a follow-up tells the donor.
        region:
          type: string
        donorId:
          type: string
        recipientId:
          type: string
        visitDate:
          type: string
          description: 'The date that is cancelled, moved, coming or missed.'
          format: date
        recipientName:
          type: string
          nullable: true
        recipientAddress:
          type: string
          nullable: true
        hours:
          type: string
          description: 'The date''s own, or else the recipient''s.'
          nullable: true
        movedTo:
          type: object
          allOf:
            - $ref: '#/components/schemas/Visit'
          description: 'For `moved`: where it takes place now.'
          nullable: true
        nextVisit:
          type: object
          allOf:
            - $ref: '#/components/schemas/Visit'
          description: 'For an unsent `missed`: the next date that suits the donor, if there is one.'
          nullable: true
        status:
          allOf:
            - $ref: '#/components/schemas/NotificationStatus'
          description: '`cancelled` means that it lapsed before it was acked.'
        madeAt:
          type: string
          format: date-time
      description: A message to a donor about a visit that they know of.
    FollowUpClaim:
      required:
        - items
        - leasedUntil
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/ClaimedFollowUp'
        leasedUntil:
          type: string
          format: date-time
      description: Follow-ups that are yours to send until the lease ends.
    FollowUpKind:
      enum:
        - cancelled
        - moved
        - reminder
        - missed
      type: string
      description: What a follow-up tells the donor.
    FollowUpPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/FollowUp'
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    Frontier:
      required:
        - id
        - points
        - progress
        - region
        - startedAt
        - status
        - warnings
      type: object
      properties:
        id:
          type: string
          format: uuid
        region:
          type: string
        status:
          allOf:
            - $ref: '#/components/schemas/JobStatus'
          description: Where background work stands. Work that waits for a worker is `running`.
        progress:
          type: number
          description: From 0 to 1.
          format: double
        startedAt:
          type: string
          format: date-time
        finishedAt:
          type: string
          format: date-time
          nullable: true
        error:
          type: string
          description: Why a failed study failed.
          nullable: true
        from:
          type: string
          description: 'The first day studied. Null, like the other findings, until the study has completed.'
          format: date
          nullable: true
        to:
          type: string
          description: The last day studied.
          format: date
          nullable: true
        modelId:
          type: string
          description: The model that gave the weights. Null also where an experiment's arms had different ones.
          nullable: true
        donors:
          type: integer
          description: How many donors were studied.
          format: int32
          nullable: true
        sampled:
          type: boolean
          description: 'Whether those were a sample, which makes the figures estimates.'
          nullable: true
        points:
          type: array
          items:
            $ref: '#/components/schemas/FrontierPoint'
          description: 'By policy, then by γ. Empty until the study has completed.'
        warnings:
          type: array
          items:
            type: string
          description: 'Which points are missing, and why.'
      description: 'Weight against fairness for each policy and γ, over one period on a region''s own data.'
    FrontierPoint:
      required:
        - current
        - floor
        - policy
        - proportionality
        - weight
        - weightVsMax
        - weightVsRand
      type: object
      properties:
        policy:
          allOf:
            - $ref: '#/components/schemas/PolicyName'
          description: The rule that picks each donor's recipient.
        gamma:
          type: number
          description: 'Null for `rand`, `max` and `usual`.'
          format: double
          nullable: true
        fairness:
          enum:
            - proportional
            - floor
            - null
          type: string
          description: Null but for `priced`.
          nullable: true
        weight:
          type: number
          description: 'The expected number of meaningful actions, by the model.'
          format: double
        weightVsRand:
          type: number
          description: The weight over that of `rand`.
          format: double
        weightVsMax:
          type: number
          description: The weight over that of `max`.
          format: double
        proportionality:
          type: number
          description: The paper's Gamma of the expected weights. A single period is less even than its mean.
          format: double
        floor:
          type: number
          description: The least expected normalized weight.
          format: double
        planStatus:
          enum:
            - optimal
            - stopped
            - unreachable
            - fallback
            - null
          type: string
          description: Null for a policy that plans nothing.
          nullable: true
        current:
          type: boolean
          description: Whether this was the region's policy when the study ran.
        assessed:
          type: object
          allOf:
            - $ref: '#/components/schemas/AssessedPoint'
          description: The same two figures without the small and the full recipients. Null in a stored study that lacks them.
          nullable: true
        value:
          type: number
          description: 'The sum of value × weight, which `priced` maximises. Null with no stock.'
          format: double
          nullable: true
      description: What one policy is expected to give over the period.
    GroupAsk:
      required:
        - aimUnits
        - asked
        - bloodType
        - dailyDemand
        - dailyUnprompted
        - expected
        - onTheWay
        - product
        - units
        - wanted
      type: object
      properties:
        bloodType:
          type: string
          description: 'A blood group such as O-, or O, A, B or AB for both of its signs.'
        product:
          allOf:
            - $ref: '#/components/schemas/Product'
          description: 'What a donor gives: whole blood, plasma or platelets.'
        units:
          type: number
          description: On hand that morning.
          format: double
        aimUnits:
          type: number
          description: '`targetStockDays` of demand with a margin, but no more than keeps.'
          format: double
        dailyDemand:
          type: number
          description: 'The issues to expect, raised where a shortage has held them down.'
          format: double
        dailyUnprompted:
          type: number
          description: What donors give on a mean day without an invitation.
          format: double
        onTheWay:
          type: number
          description: What live bookings and unanswered invitations should still bring.
          format: double
        wanted:
          type: number
          description: 'What the day had to ask for, to hold the aim over the coming weeks.'
          format: double
        asked:
          type: integer
          description: 'The donors who were asked, without those of unknown group.'
          format: int32
        expected:
          type: number
          description: What all who were asked should give it.
          format: double
        limit:
          enum:
            - donors
            - reserve
            - pace
            - null
          type: string
          description: Why that is less than it wanted; null where it is not.
          nullable: true
      description: What one group and product was asked for. Amounts are units.
    GroupNeed:
      required:
        - expected
        - notifications
        - stale
        - value
      type: object
      properties:
        bloodType:
          type: string
          description: Null for the donors whose group is unknown.
          nullable: true
        days:
          type: number
          description: The days of stock as last reported; null for none.
          format: double
          nullable: true
        stale:
          type: boolean
          description: Whether that report is too old to count.
        value:
          type: number
          description: What an action by one of its donors is worth today.
          format: double
        notifications:
          type: integer
          description: 'To any recipient, with or without slots.'
          format: int64
        expected:
          type: number
          description: 'The visits to expect of them, at the region''s rates.'
          format: double
      description: 'One blood group''s stock today, and its donors who are invited to the report''s dates.'
    GroupSupply:
      required:
        - bloodType
        - product
      type: object
      properties:
        bloodType:
          type: string
          description: 'A blood group such as O-, or O, A, B or AB for both of its signs.'
        product:
          allOf:
            - $ref: '#/components/schemas/Product'
          description: 'What a donor gives: whole blood, plasma or platelets.'
        days:
          type: number
          description: 'The days of stock today: the latest report, carried forward where the flows allow it.'
          format: double
          nullable: true
        leastDays:
          type: number
          description: The fewest days of stock that are expected on any of the dates.
          format: double
          nullable: true
        underTargetOn:
          type: string
          description: The first date that is expected under the target. Null too where none is.
          format: date
          nullable: true
        targetUnits:
          type: number
          description: The units that last `targetStockDays`.
          format: double
          nullable: true
      description: Where one group and product is heading. A figure without enough data is null.
    Health:
      required:
        - status
      type: object
      properties:
        status:
          type: string
    HeldOptOut:
      required:
        - id
        - lookAlikes
      type: object
      properties:
        id:
          type: string
        lookAlikes:
          type: array
          items:
            type: string
          description: Stored donors whose ids differ from it only in spelling. They are opted out too.
      description: An opt-out that waits for its donor.
    HoldoutReport:
      required:
        - actions
        - rows
        - trained
      type: object
      properties:
        from:
          type: string
          description: The first day held out. Null if the rows were drawn at random instead.
          format: date
          nullable: true
        rows:
          type: integer
          description: How many rows were held out.
          format: int32
        actions:
          type: integer
          description: How many of them were credited with an action.
          format: int32
        trained:
          allOf:
            - $ref: '#/components/schemas/Evaluation'
          description: The new model on these rows.
        active:
          type: object
          allOf:
            - $ref: '#/components/schemas/Evaluation'
          description: 'The model that was active at the time, on the same rows.'
          nullable: true
        activeModelId:
          type: string
          description: Which model that was.
          nullable: true
      description: The rows kept back from training.
    HolidayBody:
      required:
        - date
      type: object
      properties:
        date:
          type: string
          format: date
        name:
          type: string
          description: The same in each year. Two holidays on one date are joined with a semicolon.
          nullable: true
      description: A public holiday.
      example:
        date: '2030-01-01'
        name: New Year's Day
    HolidayBodyPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/HolidayBody'
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    HttpValidationProblemDetails:
      type: object
      properties:
        type:
          type: string
          nullable: true
        title:
          type: string
          nullable: true
        status:
          type: integer
          format: int32
          nullable: true
        detail:
          type: string
          nullable: true
        instance:
          type: string
          nullable: true
        errors:
          type: object
          additionalProperties:
            type: array
            items:
              type: string
          nullable: true
        code:
          $ref: '#/components/schemas/ProblemCode'
        fields:
          type: array
          items:
            type: string
          description: The request's fields and parameters that are at fault.
      additionalProperties: { }
    ImpactOutcome:
      enum:
        - noVerdict
        - unclear
        - more
        - fewer
      type: string
      description: 'Where the interval of the extra donations lies: around 0, above it or below it.'
    ImpactReport:
      required:
        - changedSide
        - costPerExtraDonation
        - costPerExtraDonationHigh
        - costPerExtraDonationLow
        - countedAt
        - extraDonations
        - extraPerThousandMessages
        - extraPerThousandMessagesHigh
        - extraPerThousandMessagesLow
        - from
        - heldOut
        - invited
        - messages
        - outcome
        - region
        - to
        - verdict
        - warnings
      type: object
      properties:
        region:
          type: string
        from:
          type: string
          format: date
        to:
          type: string
          description: The last date that was counted.
          format: date
        outcome:
          allOf:
            - $ref: '#/components/schemas/ImpactOutcome'
          description: 'Where the interval of the extra donations lies: around 0, above it or below it.'
        verdict:
          type: string
          description: 'The outcome in plain words, or why there is no verdict.'
        heldOut:
          allOf:
            - $ref: '#/components/schemas/ImpactSide'
          description: One side of the holdout.
        invited:
          allOf:
            - $ref: '#/components/schemas/ImpactSide'
          description: 'All who were not held out, whether or not they got a message.'
        changedSide:
          type: integer
          description: Donors whom a changed share moved between the sides. They are left out.
          format: int64
        messages:
          type: integer
          description: 'Routine invitations that neither failed nor were cancelled. Appeals and follow-ups reach both sides, so they are in neither this count nor the cost.'
          format: int64
        extraDonations:
          type: object
          allOf:
            - $ref: '#/components/schemas/Interval'
          description: 'What the invited gave, beyond what they would have given if held out.'
          nullable: true
        extraPerThousandMessages:
          type: number
          format: double
          nullable: true
        extraPerThousandMessagesLow:
          type: number
          format: double
          nullable: true
        extraPerThousandMessagesHigh:
          type: number
          format: double
          nullable: true
        costPerExtraDonation:
          type: number
          description: At the region's `messageCost`. Null unless the whole interval is above 0.
          format: double
          nullable: true
        costPerExtraDonationLow:
          type: number
          description: The least that it may be. It is given also where the effect is unclear.
          format: double
          nullable: true
        costPerExtraDonationHigh:
          type: number
          format: double
          nullable: true
        warnings:
          type: array
          items:
            type: string
        countedAt:
          type: string
          description: 'When donors and donations were counted: now, except in a region of over 100,000 donors.'
          format: date-time
      description: 'The donations that routine invitations caused. With no verdict, every estimate is null.'
    ImpactSide:
      required:
        - departed
        - donations
        - donors
        - optOuts
      type: object
      properties:
        donors:
          type: integer
          description: Those who were in the region on any of the dates.
          format: int64
        donations:
          type: integer
          description: 'One for each donor and date, from any source.'
          format: int64
        optOuts:
          type: integer
          format: int64
        departed:
          type: integer
          description: Those who were erased or moved away. What they had done still counts.
          format: int64
      description: One side of the holdout.
    ImportColumn:
      required:
        - bars
        - header
        - read
        - unclear
        - unclearValues
      type: object
      properties:
        header:
          type: string
          description: As the file spells it.
        field:
          type: string
          description: 'The field that it matched, under the name that `map` takes. Null for none.'
          nullable: true
        read:
          type: boolean
          description: 'Whether it was used. Some are used with no field, such as `attributes.NAME`.'
        bars:
          type: boolean
          description: 'Whether, as it was read, it can bar a donor, close a place or say that nothing was given.'
        unclear:
          type: boolean
          description: 'Whether its header refuses the file, until `map` or `ignore` names it.'
        unclearValues:
          type: array
          items:
            type: string
          description: 'Its values that refuse the file, until `values` or `ignore` names them. A file lists ten at most.'
      description: How one column of a file was read.
    ImportProblem:
      required:
        - message
      type: object
      properties:
        row:
          type: integer
          description: 'The row as a spreadsheet numbers it, the line in JSON Lines, or the place in a JSON array from 1. Null for the whole file.'
          format: int32
          nullable: true
        column:
          type: string
          description: The header as the file spells it. Null for a whole row.
          nullable: true
        message:
          type: string
          description: 'The cause, and what to do about it.'
      description: Something wrong or doubtful in a file.
    ImportRefusal:
      required:
        - code
        - columns
        - created
        - detail
        - dryRun
        - errorCount
        - errors
        - fields
        - ignoredColumns
        - rejected
        - status
        - title
        - updated
        - warningCount
        - warnings
      type: object
      properties:
        created:
          type: integer
          description: Rows that were new.
          format: int32
        updated:
          type: integer
          description: 'Rows that were stored already, whether or not they changed.'
          format: int32
        rejected:
          type: integer
          description: Rows with an error.
          format: int32
        moved:
          type: integer
          description: 'Only for donors and recipients: the stored ones that `move=true` took to another region.'
          format: int32
          nullable: true
        erased:
          type: integer
          description: 'Only for donors and bookings: rows that were passed over because their donor was erased. Their bars hold.'
          format: int32
          nullable: true
        unattributed:
          type: integer
          description: 'Only for feedback: rows that no notification is credited with. Of those, donations are stored and start the interval.'
          format: int32
          nullable: true
        dryRun:
          type: boolean
        errors:
          type: array
          items:
            $ref: '#/components/schemas/ImportProblem'
          description: 'Up to 1,000, by row.'
        errorCount:
          type: integer
          description: 'All errors, listed or not.'
          format: int32
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/ImportProblem'
          description: 'What is valid but deserves a look: up to 1,000 for each column, by row.'
        warningCount:
          type: integer
          description: 'All warnings, listed or not.'
          format: int32
        ignoredColumns:
          type: array
          items:
            type: string
          description: Headers that match no field. Nothing in them was stored.
        encoding:
          type: string
          description: 'The encoding in which the file was read, such as `utf-8`. Null for a workbook, and for a file that could not be read.'
          nullable: true
        columns:
          type: array
          items:
            $ref: '#/components/schemas/ImportColumn'
          description: 'How each column was read, in the file''s order. Empty where not even the header could be read.'
        fields:
          type: array
          items:
            type: string
          description: The fields that `map` can name in this import.
        title:
          type: string
          readOnly: true
        status:
          type: integer
          format: int32
          readOnly: true
        detail:
          type: string
        code:
          allOf:
            - $ref: '#/components/schemas/ProblemCode'
          description: 'What kind of problem it is. Unlike its wording, this never changes.'
          readOnly: true
      description: Problem details for a file of which nothing was stored.
    ImportReport:
      required:
        - columns
        - created
        - dryRun
        - errorCount
        - errors
        - fields
        - ignoredColumns
        - rejected
        - updated
        - warningCount
        - warnings
      type: object
      properties:
        created:
          type: integer
          description: Rows that were new.
          format: int32
        updated:
          type: integer
          description: 'Rows that were stored already, whether or not they changed.'
          format: int32
        rejected:
          type: integer
          description: Rows with an error.
          format: int32
        moved:
          type: integer
          description: 'Only for donors and recipients: the stored ones that `move=true` took to another region.'
          format: int32
          nullable: true
        erased:
          type: integer
          description: 'Only for donors and bookings: rows that were passed over because their donor was erased. Their bars hold.'
          format: int32
          nullable: true
        unattributed:
          type: integer
          description: 'Only for feedback: rows that no notification is credited with. Of those, donations are stored and start the interval.'
          format: int32
          nullable: true
        dryRun:
          type: boolean
        errors:
          type: array
          items:
            $ref: '#/components/schemas/ImportProblem'
          description: 'Up to 1,000, by row.'
        errorCount:
          type: integer
          description: 'All errors, listed or not.'
          format: int32
        warnings:
          type: array
          items:
            $ref: '#/components/schemas/ImportProblem'
          description: 'What is valid but deserves a look: up to 1,000 for each column, by row.'
        warningCount:
          type: integer
          description: 'All warnings, listed or not.'
          format: int32
        ignoredColumns:
          type: array
          items:
            type: string
          description: Headers that match no field. Nothing in them was stored.
        encoding:
          type: string
          description: 'The encoding in which the file was read, such as `utf-8`. Null for a workbook, and for a file that could not be read.'
          nullable: true
        columns:
          type: array
          items:
            $ref: '#/components/schemas/ImportColumn'
          description: 'How each column was read, in the file''s order. Empty where not even the header could be read.'
        fields:
          type: array
          items:
            type: string
          description: The fields that `map` can name in this import.
      description: 'What an import did, or in a dry run what it would do.'
    Interval:
      required:
        - estimate
        - high
        - low
      type: object
      properties:
        estimate:
          type: number
          format: double
        low:
          type: number
          format: double
        high:
          type: number
          format: double
      description: 'An estimate, and the ends of its 95% interval.'
    JobStatus:
      enum:
        - running
        - completed
        - failed
      type: string
      description: Where background work stands. Work that waits for a worker is `running`.
    KeptBars:
      required:
        - appealsOnly
        - donationDates
        - donationProducts
        - optedOut
        - unreachable
        - wasStored
      type: object
      properties:
        wasStored:
          type: boolean
          description: False for an id that only waits with a bar.
        region:
          type: string
          description: Null where it is not known.
          nullable: true
        erasedOn:
          type: string
          description: Null where it was not recorded.
          format: date
          nullable: true
        optedOut:
          type: boolean
        pausedUntil:
          type: string
          format: date
          nullable: true
        deferredUntil:
          type: string
          format: date
          nullable: true
        openDeferral:
          enum:
            - flag
            - status
            - null
          type: string
          nullable: true
        unreachable:
          type: boolean
        appealsOnly:
          type: boolean
        lastNotifiedOn:
          type: string
          format: date
          nullable: true
        lastDonatedOn:
          type: string
          format: date
          nullable: true
        donationDates:
          type: array
          items:
            type: string
            format: date
        donationProducts:
          type: array
          items:
            $ref: '#/components/schemas/Product'
        k:
          type: integer
          description: Their own gap between notifications.
          format: int32
          nullable: true
      description: 'What is kept under the hash of an id that no donor has, so that its bars hold if it comes back.'
    Key:
      required:
        - createdAt
        - id
        - name
        - role
        - status
      type: object
      properties:
        id:
          type: string
        name:
          type: string
        role:
          allOf:
            - $ref: '#/components/schemas/Role'
          description: Which routes it may call.
        regions:
          type: array
          items:
            type: string
          description: The only regions that it reaches. Null is the whole service.
          nullable: true
        status:
          allOf:
            - $ref: '#/components/schemas/KeyStatus'
          description: Only an `active` key works. A restore leaves each one `suspended` until an admin confirms it.
        createdAt:
          type: string
          format: date-time
        expiresAt:
          type: string
          format: date-time
          nullable: true
        revokedAt:
          type: string
          format: date-time
          nullable: true
      description: 'An API key, without its secret.'
    KeyBody:
      required:
        - role
      type: object
      properties:
        role:
          allOf:
            - $ref: '#/components/schemas/Role'
          description: Which routes it may call.
        name:
          type: string
          description: What the key is for; its role unless given.
          nullable: true
        regions:
          type: array
          items:
            type: string
          description: The only regions that it reaches. Null is the whole service.
          nullable: true
        expiresAt:
          type: string
          description: 'When it stops working, by the real time. With no offset it is read in UTC. Null is never.'
          format: date-time
          nullable: true
      description: A key to create.
      example:
        role: pipeline
        name: Sample operator
        regions:
          - default
    KeyPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Key'
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    KeyStatus:
      enum:
        - active
        - expired
        - revoked
        - suspended
      type: string
      description: Only an `active` key works. A restore leaves each one `suspended` until an admin confirms it.
    Learning:
      required:
        - feedbackGaps
      type: object
      properties:
        enabled:
          type: boolean
          description: 'Whether it trains, switches models and goes back by itself, and lets `max` try sites.'
          nullable: true
        everyDays:
          type: integer
          description: 'The days from one training to the next, from 1 to 365; 7 at first.'
          format: int32
          nullable: true
        checkedAt:
          type: string
          description: When the service last looked at whether to go back or to train. It does so after a run.
          format: date-time
          nullable: true
        waitingFor:
          type: string
          description: 'Why that look started no training, although one was due.'
          nullable: true
        nextTrainingAt:
          type: string
          description: 'The first run from then on starts a training. Null while learning is off, and before the first.'
          format: date-time
          nullable: true
        lastTraining:
          type: object
          allOf:
            - $ref: '#/components/schemas/Training'
          description: The latest training that the service started by itself.
          nullable: true
        review:
          type: object
          allOf:
            - $ref: '#/components/schemas/ReviewedModel'
          description: How the active model does against the one before it. Null unless a training activated it.
          nullable: true
        lastRollback:
          type: object
          allOf:
            - $ref: '#/components/schemas/ReviewedModel'
          description: The latest model that the service rolled back by itself.
          nullable: true
        feedbackGaps:
          type: array
          items:
            $ref: '#/components/schemas/FeedGap'
          description: Days of the last year whose feedback seems to be missing. Nothing is learnt or judged on them.
      description: 'The settings of learning, and what it has done.'
    LearningBody:
      type: object
      properties:
        enabled:
          type: boolean
          description: 'Whether it trains, switches models and goes back by itself, and lets `max` try sites.'
          nullable: true
        everyDays:
          type: integer
          description: 'The days from one training to the next, from 1 to 365; 7 at first.'
          format: int32
          nullable: true
      description: Whether the service learns on its own. A field that is left out keeps its value.
      example:
        enabled: true
        everyDays: 7
    Learnt:
      required:
        - feed
        - ratio
        - showRate
      type: object
      properties:
        feed:
          allOf:
            - $ref: '#/components/schemas/Feed'
          description: 'What a region reports of its invitations. `bookings`: they arrive before the visit, so silence counts. `visits`: most are known only afterwards. `none`: too little of either, so the model is believed.'
        modelId:
          type: string
          description: What scored its latest invitations; null where there are none lately.
          nullable: true
        ratio:
          type: number
          description: 'The bookings or visits that those invitations bring, over the actions that the model predicts. 1 without a feed.'
          format: double
        showRate:
          type: number
          description: The share of booked donors who came. It is used unless the region's own is set.
          format: double
      description: What the region's feed has shown of how its donors answer.
    LiftDay:
      required:
        - date
      type: object
      properties:
        date:
          type: string
          format: date
        lift:
          type: number
          format: double
          nullable: true
        low:
          type: number
          format: double
          nullable: true
        high:
          type: number
          format: double
          nullable: true
      description: 'The lift and its interval, from the first day up to this one.'
    LowestStock:
      required:
        - bloodType
        - days
        - product
      type: object
      properties:
        bloodType:
          type: string
          description: 'A blood group such as O-, or O, A, B or AB for both of its signs.'
        product:
          allOf:
            - $ref: '#/components/schemas/Product'
          description: 'What a donor gives: whole blood, plasma or platelets.'
        days:
          type: number
          format: double
      description: 'A blood group and product, and how many days its stock will last.'
    MatchPending:
      required:
        - runs
      type: object
      properties:
        runs:
          type: array
          items:
            $ref: '#/components/schemas/Run'
      description: 'Today''s runs, of which at least one is still going.'
    MatchResult:
      required:
        - notifications
        - runs
      type: object
      properties:
        runs:
          type: array
          items:
            $ref: '#/components/schemas/Run'
        notifications:
          allOf:
            - $ref: '#/components/schemas/NotificationPage'
          description: One page of a list.
      description: 'Today''s runs, and the first page of their notifications.'
    Model:
      required:
        - active
        - createdAt
        - description
        - features
        - id
        - sizeBytes
        - source
      type: object
      properties:
        id:
          type: string
        name:
          type: string
          nullable: true
        source:
          allOf:
            - $ref: '#/components/schemas/ModelSource'
          description: Where a model came from.
        description:
          type: string
          readOnly: true
        active:
          type: boolean
          description: Whether it scores wherever a region or an arm names no model. Exactly one model is active.
        features:
          type: array
          items:
            type: string
          description: In the order of the file's columns.
        sizeBytes:
          type: integer
          format: int32
        createdAt:
          type: string
          format: date-time
        report:
          type: object
          allOf:
            - $ref: '#/components/schemas/TrainingReport'
          description: Null unless it was trained here.
          nullable: true
      description: A model of the chance that a donor acts on a notification.
    ModelCalibration:
      required:
        - meaningfulActions
        - modelId
        - notifications
      type: object
      properties:
        notifications:
          type: integer
          format: int64
        meaningfulActions:
          type: integer
          format: int64
        rate:
          type: number
          description: Null with no notifications.
          format: double
          nullable: true
          readOnly: true
        low:
          type: number
          description: The lower end of the 95% Wilson interval.
          format: double
          nullable: true
          readOnly: true
        high:
          type: number
          description: The upper end of the 95% Wilson interval.
          format: double
          nullable: true
          readOnly: true
        predicted:
          type: number
          description: The mean weight. Null with no notifications.
          format: double
          nullable: true
          readOnly: true
        ratio:
          type: number
          description: 'Observed over predicted. Under 1, donors act less often than the model expects.'
          format: double
          nullable: true
          readOnly: true
        modelId:
          type: string
          readOnly: true
      description: The calibration of the notifications that one model scored.
    ModelEvaluation:
      required:
        - actions
        - activeModelId
        - from
        - modelId
        - rows
        - to
        - trained
        - warnings
      type: object
      properties:
        modelId:
          type: string
        from:
          type: string
          description: The first date among them.
          format: date
        to:
          type: string
          description: The last.
          format: date
        rows:
          type: integer
          description: How many they are.
          format: int32
        actions:
          type: integer
          description: How many of them were credited with an action.
          format: int32
        trained:
          allOf:
            - $ref: '#/components/schemas/Evaluation'
          description: The model that was asked about. Its constant is these rows' own action rate.
        active:
          type: object
          allOf:
            - $ref: '#/components/schemas/Evaluation'
          description: The active model. Null where it gives no probability for some rows.
          nullable: true
        activeModelId:
          type: string
        warnings:
          type: array
          items:
            type: string
          description: Reasons to doubt the comparison.
      description: 'A model beside the active one, on the same mature notifications.'
    ModelPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Model'
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    ModelSource:
      enum:
        - starter
        - uploaded
        - trained
      type: string
      description: Where a model came from.
    ModelUpload:
      required:
        - active
        - createdAt
        - description
        - features
        - id
        - sizeBytes
        - source
        - warnings
      type: object
      properties:
        id:
          type: string
        name:
          type: string
          nullable: true
        source:
          allOf:
            - $ref: '#/components/schemas/ModelSource'
          description: Where a model came from.
        description:
          type: string
          readOnly: true
        active:
          type: boolean
          description: Whether it scores wherever a region or an arm names no model. Exactly one model is active.
        features:
          type: array
          items:
            type: string
          description: In the order of the file's columns.
        sizeBytes:
          type: integer
          format: int32
        createdAt:
          type: string
          format: date-time
        report:
          type: object
          allOf:
            - $ref: '#/components/schemas/TrainingReport'
          description: Null unless it was trained here.
          nullable: true
        warnings:
          type: array
          items:
            type: string
          description: 'Reasons to doubt the model, which do not bar it.'
      description: 'A model that was uploaded or activated, and what trying it out showed.'
    MovedTo:
      type: object
      properties:
        recipientId:
          type: string
          description: The same recipient unless given.
          nullable: true
        date:
          type: string
          description: The same date unless given.
          format: date
          nullable: true
      description: 'Where a closed date takes place instead. Give either field, or both.'
    NeedReport:
      required:
        - from
        - groups
        - items
        - learnt
        - region
        - to
      type: object
      properties:
        region:
          type: string
        from:
          type: string
          description: The first visit date.
          format: date
        to:
          type: string
          description: The last visit date.
          format: date
        items:
          type: array
          items:
            $ref: '#/components/schemas/DateNeed'
          description: 'Each recipient''s dates that have slots, by date and then by recipient.'
        groups:
          type: array
          items:
            $ref: '#/components/schemas/GroupNeed'
          description: 'The eight ABO/Rh groups, and any other that has stock or notifications.'
        learnt:
          allOf:
            - $ref: '#/components/schemas/Learnt'
          description: What the region's feed has shown of how its donors answer.
      description: 'How a region''s slots are filling, and with which blood groups.'
    NewKey:
      required:
        - createdAt
        - id
        - key
        - name
        - role
        - status
      type: object
      properties:
        id:
          type: string
        name:
          type: string
        role:
          allOf:
            - $ref: '#/components/schemas/Role'
          description: Which routes it may call.
        regions:
          type: array
          items:
            type: string
          description: The only regions that it reaches. Null is the whole service.
          nullable: true
        status:
          allOf:
            - $ref: '#/components/schemas/KeyStatus'
          description: Only an `active` key works. A restore leaves each one `suspended` until an admin confirms it.
        createdAt:
          type: string
          format: date-time
        expiresAt:
          type: string
          format: date-time
          nullable: true
        revokedAt:
          type: string
          format: date-time
          nullable: true
        key:
          type: string
          description: 'The secret. Only its hash is stored, so it is shown this once.'
      description: A key that was just made.
    Notification:
      required:
        - candidates
        - date
        - distanceKm
        - donorId
        - meaningfulAction
        - recipientId
        - region
        - status
        - visitDate
        - weight
      type: object
      properties:
        id:
          type: string
          description: Use it as the idempotency key of your send. Null only in a dry run.
          format: uuid
          nullable: true
        date:
          type: string
          format: date
        region:
          type: string
        donorId:
          type: string
        recipientId:
          type: string
        weight:
          type: number
          description: The model's chance of a meaningful action.
          format: double
        distanceKm:
          type: number
          format: double
        candidates:
          type: integer
          description: How many of the donor's recipients were open.
          format: int32
        propensity:
          type: number
          description: The chance that the policy made this choice; null where it is not known exactly.
          format: double
          nullable: true
        arm:
          type: string
          description: Null outside an experiment.
          nullable: true
        status:
          allOf:
            - $ref: '#/components/schemas/NotificationStatus'
          description: Where a notification stands. `sent` is final.
        meaningfulAction:
          type: boolean
        visitDate:
          type: string
          description: The date to invite the donor to.
          format: date
        cancelReason:
          type: string
          description: 'Whose change cancelled it: `donor` or `recipient`. Null unless it is `cancelled`.'
          nullable: true
        appealId:
          type: string
          description: The appeal that made it; null for one of the daily run.
          nullable: true
        modelId:
          type: string
          description: The model that gave the weight.
          nullable: true
        recipientName:
          type: string
          description: The recipient's name when the notification was made. A later change does not alter it.
          nullable: true
        recipientAddress:
          type: string
          description: Its address then.
          nullable: true
        hours:
          type: string
          description: 'The visit date''s own hours then, or else the recipient''s.'
          nullable: true
      description: 'A donor, and the recipient to tell them about.'
    NotificationPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Notification'
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    NotificationStatus:
      enum:
        - chosen
        - sent
        - failed
        - cancelled
      type: string
      description: Where a notification stands. `sent` is final.
    OtherPlace:
      required:
        - latitude
        - longitude
      type: object
      properties:
        latitude:
          type: number
          format: double
        longitude:
          type: number
          format: double
      description: A place from which a donor can also come.
    Outlook:
      enum:
        - upcoming
        - short
        - filling
        - full
        - closed
      type: string
      description: 'Where a date is heading. `upcoming`: no run could invite to it yet. `short`: it is projected to end under 90% of its slots. `filling`: it is projected to reach that. `full`: 98% is filled. `closed`: it has no slots left to fill, since it has closed.'
    OwnKey:
      required:
        - id
        - role
        - roles
      type: object
      properties:
        id:
          type: string
          description: 'The key''s id, or `jwt:` and a token''s subject.'
        name:
          type: string
          description: Null for a token.
          nullable: true
        role:
          allOf:
            - $ref: '#/components/schemas/Role'
          description: The last of `roles`.
        roles:
          type: array
          items:
            $ref: '#/components/schemas/Role'
          description: 'A key has one. A token may have several, in the order viewer, pipeline, admin.'
        regions:
          type: array
          items:
            type: string
          description: The only regions within reach. Null is the whole service.
          nullable: true
        expiresAt:
          type: string
          description: Null for a key that never expires.
          format: date-time
          nullable: true
      description: 'Who the caller is, and what they may do.'
    PastStockDay:
      required:
        - bloodType
        - date
        - product
        - units
      type: object
      properties:
        bloodType:
          type: string
          description: 'A blood group such as O-, or O, A, B or AB for both of its signs.'
        product:
          allOf:
            - $ref: '#/components/schemas/Product'
          description: 'What a donor gives: whole blood, plasma or platelets.'
        date:
          type: string
          format: date
        units:
          type: number
          format: double
      description: The units of one group and product that were on hand at the start of an earlier date.
    Period:
      required:
        - from
        - to
      type: object
      properties:
        from:
          type: string
          format: date
        to:
          type: string
          format: date
      description: 'A range of dates, both ends included.'
    PlanStatus:
      enum:
        - optimal
        - stopped
        - unreachable
        - fallback
      type: string
      description: 'How planning ended, from best to worst.'
    PlanSummary:
      required:
        - binding
        - donors
        - from
        - gamma
        - sampled
        - seconds
        - status
        - to
        - warnings
      type: object
      properties:
        status:
          allOf:
            - $ref: '#/components/schemas/PlanStatus'
          description: '`optimal`; `stopped` at a limit; `unreachable` where no policy can meet γ; or `fallback` where `randmax` played instead.'
        from:
          type: string
          description: The day it was made.
          format: date
        to:
          type: string
          description: The last day it covers.
          format: date
        gamma:
          type: number
          description: 'The γ that it aims at: the policy''s, or on a sample a little more, to allow for the sample''s error.'
          format: double
        objective:
          type: number
          description: 'The expected weight of those days, before any α. `priced` counts value × weight. Null for a fallback.'
          format: double
          nullable: true
        bound:
          type: number
          description: No solution has a greater objective. Null for a fallback.
          format: double
          nullable: true
        worstViolation:
          type: number
          description: How far expected fairness falls short of γ.
          format: double
          nullable: true
        binding:
          type: array
          items:
            type: string
          description: 'The recipients whose fairness holds the objective down, or puts γ out of reach.'
        alpha:
          type: number
          format: double
          nullable: true
        sampled:
          type: boolean
          description: 'Whether it was made on a sample of the donors, which makes its figures estimates.'
        donors:
          type: integer
          description: How many donors it was made on.
          format: int32
        seconds:
          type: number
          format: double
        warnings:
          type: array
          items:
            type: string
        limitPrice:
          type: number
          description: What one more notification today would add to the objective of `priced`. Null with no daily limit.
          format: double
          nullable: true
      description: 'What a plan promises, and how good it is known to be.'
    PlannedMatch:
      required:
        - date
        - planId
        - probability
        - recipientId
        - region
      type: object
      properties:
        planId:
          type: string
          format: uuid
        region:
          type: string
        date:
          type: string
          format: date
        recipientId:
          type: string
        probability:
          type: number
          format: double
      description: The chance that a plan gives to one recipient on one date.
    PolicyChoice:
      required:
        - name
      type: object
      properties:
        name:
          allOf:
            - $ref: '#/components/schemas/PolicyName'
          description: The rule that picks each donor's recipient.
          example: priced
        gamma:
          type: number
          description: 'How much fairness to ask for, from 0 to 1; 0.8 unless given. `rand`, `max` and `usual` have none.'
          format: double
          nullable: true
          example: 0.8
        alpha:
          description: 'For `nadaplp`: a number above 0 and at most 1, "1/D" or "1/(2D)". The largest valid one unless given.'
        fairness:
          enum:
            - proportional
            - floor
            - null
          type: string
          description: For `priced`; `proportional` unless given.
          nullable: true
      description: A policy and its settings.
    PolicyName:
      enum:
        - rand
        - max
        - randmax
        - nadaplp
        - nadapopt
        - adaptmatch
        - priced
        - opt
        - usual
      type: string
      description: The rule that picks each donor's recipient.
    ProblemCode:
      enum:
        - invalid
        - unauthorized
        - forbidden
        - notFound
        - conflict
        - changed
        - exists
        - moreThanConfirmed
        - otherDay
        - tooLarge
        - unusable
        - tooManyRequests
        - unavailable
        - failed
      type: string
      description: 'What kind of problem it is. Unlike its wording, this never changes.'
    ProblemDetails:
      type: object
      properties:
        type:
          type: string
          nullable: true
        title:
          type: string
          nullable: true
        status:
          type: integer
          format: int32
          nullable: true
        detail:
          type: string
          nullable: true
        instance:
          type: string
          nullable: true
        code:
          $ref: '#/components/schemas/ProblemCode'
        fields:
          type: array
          items:
            type: string
          description: The request's fields and parameters that are at fault.
      additionalProperties: { }
    Product:
      enum:
        - whole
        - plasma
        - platelets
      type: string
      description: 'What a donor gives: whole blood, plasma or platelets.'
    ReachReport:
      required:
        - due
        - elsewhere
        - places
        - region
        - unreached
      type: object
      properties:
        region:
          type: string
        from:
          type: string
          description: The first run counted. Null before any.
          format: date
          nullable: true
        to:
          type: string
          description: The last run counted.
          format: date
          nullable: true
        due:
          type: integer
          description: The donors who came due in those runs. Each counts once.
          format: int64
        unreached:
          type: integer
          description: Those of them with no recipient within the region's radius.
          format: int64
        share:
          type: number
          description: Unreached over due; null with nobody due.
          format: double
          nullable: true
        elsewhere:
          type: integer
          description: The unreached donors who are too scattered to be shown by place.
          format: int64
        places:
          type: array
          items:
            $ref: '#/components/schemas/UnreachedPlace'
          description: 'Most donors first. Each has at least ten, and no donor is in two.'
      description: 'Where a region''s due donors have no recipient in range, and so where a drive is needed.'
    Recipient:
      required:
        - closed
        - closedOnHolidays
        - id
        - latitude
        - longitude
        - retired
      type: object
      properties:
        latitude:
          type: number
          format: double
        longitude:
          type: number
          format: double
        name:
          type: string
          nullable: true
        address:
          type: string
          description: Text for messages. Claims carry it as `recipientAddress`.
          nullable: true
        hours:
          type: string
          description: 'Its opening hours, as text for messages. A date''s own `hours` beat them.'
          nullable: true
        region:
          type: string
          description: '`default` unless given.'
          nullable: true
        kind:
          enum:
            - static
            - event
            - null
          type: string
          description: '`static`, the default, is open unless recorded as closed. `event` is closed unless recorded as open.'
          nullable: true
        bloodTypes:
          type: array
          items:
            type: string
            description: 'An ABO/Rh group. The numbers are stored, so they never change.'
          description: The patients' groups. Donors who can give to any of them are matched; empty means every donor.
          nullable: true
        product:
          enum:
            - whole
            - plasma
            - platelets
            - null
          type: string
          description: 'What it collects; `whole` at first. Plasma suits by the plasma ABO table and platelets by the same ABO group, and both ignore RhD.'
          nullable: true
        priority:
          type: number
          description: Multiplies the share that fairness owes this recipient; 1 unless given.
          format: double
          nullable: true
        openWeekdays:
          type: array
          items:
            $ref: '#/components/schemas/Weekday'
          description: 'It is closed on the other days, unless a date''s availability says otherwise. Null is every day.'
          nullable: true
        closedOnHolidays:
          type: boolean
          description: 'True closes it on its region''s holidays, unless a date''s availability says otherwise.'
        slots:
          type: integer
          description: 'How many visits our notifications may fill on a date. Null is no limit, and 0 is closed. A date''s own value beats it.'
          format: int32
          nullable: true
        attributes:
          type: object
          additionalProperties:
            type: number
            format: double
          description: 'Extra numeric features, for your own models.'
          nullable: true
        categories:
          type: object
          additionalProperties:
            type: string
          description: 'Extra features whose values are text, such as a channel.'
          nullable: true
        retired:
          type: boolean
          description: A retired recipient gets no donors and keeps its history. False brings it back.
        closed:
          type: boolean
          description: 'Closed on every date, until further notice. No import opens a recipient that a PUT closed.'
        id:
          type: string
        warnings:
          type: array
          items:
            type: string
          description: 'Only in the answer to a PUT: the dates that are filled beyond their slots, and that it stays retired.'
          nullable: true
        told:
          type: integer
          description: 'Only in a dry run: the donors who would be told that a date is off.'
          format: int32
          nullable: true
      description: 'A place to give, as it is stored.'
    RecipientBody:
      type: object
      properties:
        latitude:
          type: number
          format: double
        longitude:
          type: number
          format: double
        name:
          type: string
          nullable: true
        address:
          type: string
          description: Text for messages. Claims carry it as `recipientAddress`.
          nullable: true
        hours:
          type: string
          description: 'Its opening hours, as text for messages. A date''s own `hours` beat them.'
          nullable: true
        region:
          type: string
          description: '`default` unless given.'
          nullable: true
        kind:
          enum:
            - static
            - event
            - null
          type: string
          description: '`static`, the default, is open unless recorded as closed. `event` is closed unless recorded as open.'
          nullable: true
        bloodTypes:
          type: array
          items:
            type: string
            description: 'An ABO/Rh group. The numbers are stored, so they never change.'
          description: The patients' groups. Donors who can give to any of them are matched; empty means every donor.
          nullable: true
        product:
          enum:
            - whole
            - plasma
            - platelets
            - null
          type: string
          description: 'What it collects; `whole` at first. Plasma suits by the plasma ABO table and platelets by the same ABO group, and both ignore RhD.'
          nullable: true
        priority:
          type: number
          description: Multiplies the share that fairness owes this recipient; 1 unless given.
          format: double
          nullable: true
        openWeekdays:
          type: array
          items:
            $ref: '#/components/schemas/Weekday'
          description: 'It is closed on the other days, unless a date''s availability says otherwise. Null is every day.'
          nullable: true
        closedOnHolidays:
          type: boolean
          description: 'True closes it on its region''s holidays, unless a date''s availability says otherwise.'
          nullable: true
        slots:
          type: integer
          description: 'How many visits our notifications may fill on a date. Null is no limit, and 0 is closed. A date''s own value beats it.'
          format: int32
          nullable: true
        attributes:
          type: object
          additionalProperties:
            type: number
            format: double
          description: 'Extra numeric features, for your own models.'
          nullable: true
        categories:
          type: object
          additionalProperties:
            type: string
          description: 'Extra features whose values are text, such as a channel.'
          nullable: true
        retired:
          type: boolean
          description: A retired recipient gets no donors and keeps its history. False brings it back.
          nullable: true
        closed:
          type: boolean
          description: 'Closed on every date, until further notice. No import opens a recipient that a PUT closed.'
          nullable: true
      description: A place to give. A new one needs a latitude and a longitude.
      example:
        name: Sample blood bank
        latitude: 18.53
        longitude: 73.87
        kind: static
    RecipientFairness:
      required:
        - cancelled
        - failed
        - id
        - meaningfulActions
        - normalization
        - notifications
        - retired
        - standing
        - weight
      type: object
      properties:
        id:
          type: string
        name:
          type: string
          nullable: true
        weight:
          type: number
          description: 'Y_v: the weight matched to it, less what failed or was cancelled.'
          format: double
        normalization:
          type: number
          description: 'm_v: what `rand` would have matched to it on the days it was open, times its priority on each. A cancellation lowers it, and a failed send does not. It is never more than its slots can take.'
          format: double
        normalized:
          type: number
          description: Y_v / m_v; null where m_v is 0.
          format: double
          nullable: true
        notifications:
          type: integer
          description: 'Those matched, whatever became of them.'
          format: int64
        failed:
          type: integer
          description: Those of them that failed.
          format: int64
        cancelled:
          type: integer
          description: Those of them that were cancelled.
          format: int64
        meaningfulActions:
          type: integer
          format: int64
        price:
          type: number
          description: Its price in the latest `priced` plan. Above 1 means that the plan is steering donors toward it.
          format: double
          nullable: true
        retired:
          type: boolean
        standing:
          allOf:
            - $ref: '#/components/schemas/Standing'
          description: 'Whether a recipient is judged. `retired`: it retired or left the region before the report''s last day ended. `full`: 98% of its slots in those days are filled. `small`: it is owed less than ten of the region''s average notifications. The others are `assessed`.'
      description: 'What one recipient got, against what it was owed.'
    RecipientPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Recipient'
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    Region:
      required:
        - appealGapDays
        - donationIntervalDays
        - holdoutShare
        - id
        - k
        - learntShowRate
        - minAge
        - noticeDays
        - period
        - periodDays
        - policy
        - radiusKm
        - runAt
        - showRate
        - targetStockDays
        - timeZone
        - timing
        - today
        - visitDays
        - volume
        - warnings
      type: object
      properties:
        timeZone:
          type: string
          description: The IANA zone whose calendar decides what "today" is; UTC by default.
        runAt:
          pattern: ^\d\d?:\d\d$
          type: string
          description: The local time of the daily run; 06:00 by default.
        k:
          type: integer
          description: The least number of days between two notifications of a donor; 14 by default.
          format: int32
        radiusKm:
          type: number
          description: How far a recipient may be from a donor; 15 by default.
          format: double
        timing:
          allOf:
            - $ref: '#/components/schemas/Timing'
          description: '`fixed`, the default, gives each donor one day in K. `flexible` lets the policy choose the day.'
        periodDays:
          type: integer
          description: The days over which fairness is planned and judged; 28 by default.
          format: int32
        donationIntervalDays:
          type: integer
          description: 'The days after a donation in which a donor cannot give, where no rule says; 56 by default.'
          format: int32
        policy:
          allOf:
            - $ref: '#/components/schemas/PolicyChoice'
          description: '`priced`, proportional, at γ = 0.8 by default.'
        noticeDays:
          type: integer
          description: Days from a notification to its first visit date; 0 by default.
          format: int32
        visitDays:
          type: integer
          description: 'How many dates, from that one on, it may invite to; 1 by default.'
          format: int32
        showRate:
          type: number
          description: 'Visits for each booking or other meaningful action. Unless you set it, it is learnt from bookings'' outcomes, and is 1 until then. Null has it learnt again. A learnt value that is sent back sets nothing.'
          format: double
        dailyLimit:
          type: integer
          description: The most notifications a day. Null is no limit.
          format: int32
          nullable: true
        targetStockDays:
          type: number
          description: The days of stock at which a blood group has the value 1; 6 by default.
          format: double
        volume:
          allOf:
            - $ref: '#/components/schemas/Volume'
          description: '`all`, the default, notifies everyone who is due. `needed` notifies only as many of each blood group as keep its stock at `targetStockDays`.'
        reminderDays:
          type: integer
          description: The days before a booked visit on which its reminder goes; 1 at first. Null turns reminders off.
          format: int32
          nullable: true
        sendFrom:
          pattern: ^\d\d?:\d\d$
          type: string
          description: 'The local time before which a claim gives only appeals, cancellations and moves. Null is no limit.'
          nullable: true
        sendUntil:
          pattern: ^\d\d?:\d\d$
          type: string
          description: The local time from which a claim gives only those. Null is no limit.
          nullable: true
        holdoutShare:
          type: number
          description: 'The share of donors, up to a half, who get no routine invitation; 0 by default.'
          format: double
        messageCost:
          type: number
          description: 'What one message costs, in any currency.'
          format: double
          nullable: true
        donationRules:
          type: array
          items:
            $ref: '#/components/schemas/DonationRule'
          description: 'Intervals and yearly caps, by product and sex. Null is none.'
          nullable: true
        minAge:
          type: integer
          description: 'The least age at a visit; 18 by default, and 0 is no limit. A donor of unknown age passes.'
          format: int32
        maxAge:
          type: integer
          description: The greatest age at a visit. A donor of unknown age passes.
          format: int32
          nullable: true
        appealGapDays:
          type: integer
          description: 'The least days from a notification to an appeal, even for a donor with `urgentAppeals`; 3 by default.'
          format: int32
        modelId:
          type: string
          description: The model that scores the region's donors. Null is the active model.
          nullable: true
        id:
          type: string
        today:
          type: string
          description: The date in the region's zone.
          format: date
        period:
          allOf:
            - $ref: '#/components/schemas/Period'
          description: The current period. Periods follow one another from the first run that had donors.
        warnings:
          type: array
          items:
            type: string
          description: What is amiss in these settings.
        learntShowRate:
          type: number
          description: 'The same as `showRate` while that is learnt, and null where the operator has set it.'
          format: double
          nullable: true
      description: 'A region, and where it stands in time.'
    RegionBody:
      type: object
      properties:
        timeZone:
          type: string
          description: The IANA zone whose calendar decides what "today" is; UTC by default.
          nullable: true
        runAt:
          pattern: ^\d\d?:\d\d$
          type: string
          description: The local time of the daily run; 06:00 by default.
          nullable: true
        k:
          type: integer
          description: The least number of days between two notifications of a donor; 14 by default.
          format: int32
          nullable: true
        radiusKm:
          type: number
          description: How far a recipient may be from a donor; 15 by default.
          format: double
          nullable: true
        timing:
          enum:
            - fixed
            - flexible
            - null
          type: string
          description: '`fixed`, the default, gives each donor one day in K. `flexible` lets the policy choose the day.'
          nullable: true
        periodDays:
          type: integer
          description: The days over which fairness is planned and judged; 28 by default.
          format: int32
          nullable: true
        donationIntervalDays:
          type: integer
          description: 'The days after a donation in which a donor cannot give, where no rule says; 56 by default.'
          format: int32
          nullable: true
        policy:
          type: object
          allOf:
            - $ref: '#/components/schemas/PolicyChoice'
          description: '`priced`, proportional, at γ = 0.8 by default.'
          nullable: true
        noticeDays:
          type: integer
          description: Days from a notification to its first visit date; 0 by default.
          format: int32
          nullable: true
        visitDays:
          type: integer
          description: 'How many dates, from that one on, it may invite to; 1 by default.'
          format: int32
          nullable: true
        showRate:
          type: number
          description: 'Visits for each booking or other meaningful action. Unless you set it, it is learnt from bookings'' outcomes, and is 1 until then. Null has it learnt again. A learnt value that is sent back sets nothing.'
          format: double
          nullable: true
        dailyLimit:
          type: integer
          description: The most notifications a day. Null is no limit.
          format: int32
          nullable: true
        targetStockDays:
          type: number
          description: The days of stock at which a blood group has the value 1; 6 by default.
          format: double
          nullable: true
        volume:
          enum:
            - all
            - needed
            - null
          type: string
          description: '`all`, the default, notifies everyone who is due. `needed` notifies only as many of each blood group as keep its stock at `targetStockDays`.'
          nullable: true
        reminderDays:
          type: integer
          description: The days before a booked visit on which its reminder goes; 1 at first. Null turns reminders off.
          format: int32
          nullable: true
        sendFrom:
          pattern: ^\d\d?:\d\d$
          type: string
          description: 'The local time before which a claim gives only appeals, cancellations and moves. Null is no limit.'
          nullable: true
        sendUntil:
          pattern: ^\d\d?:\d\d$
          type: string
          description: The local time from which a claim gives only those. Null is no limit.
          nullable: true
        holdoutShare:
          type: number
          description: 'The share of donors, up to a half, who get no routine invitation; 0 by default.'
          format: double
          nullable: true
        messageCost:
          type: number
          description: 'What one message costs, in any currency.'
          format: double
          nullable: true
        donationRules:
          type: array
          items:
            $ref: '#/components/schemas/DonationRule'
          description: 'Intervals and yearly caps, by product and sex. Null is none.'
          nullable: true
        minAge:
          type: integer
          description: 'The least age at a visit; 18 by default, and 0 is no limit. A donor of unknown age passes.'
          format: int32
          nullable: true
        maxAge:
          type: integer
          description: The greatest age at a visit. A donor of unknown age passes.
          format: int32
          nullable: true
        appealGapDays:
          type: integer
          description: 'The least days from a notification to an appeal, even for a donor with `urgentAppeals`; 3 by default.'
          format: int32
          nullable: true
        modelId:
          type: string
          description: The model that scores the region's donors. Null is the active model.
          nullable: true
      description: 'A region''s settings. One that is left out keeps its value, and null restores its default.'
      example:
        timeZone: Asia/Kolkata
        runAt: '06:00'
        k: 14
        radiusKm: 15
        policy:
          name: priced
          gamma: 0.8
    RegionPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Region'
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    RegionSummary:
      required:
        - donors
        - followUpWaitSeconds
        - period
        - recipients
        - region
        - shortAppeals
        - shortDates
        - today
        - unsent
        - unsentFollowUps
      type: object
      properties:
        region:
          type: string
        today:
          type: string
          description: The date in the region's zone.
          format: date
        donors:
          type: integer
          format: int64
        recipients:
          type: integer
          description: Those that are not retired.
          format: int64
        run:
          type: object
          allOf:
            - $ref: '#/components/schemas/TodaysRun'
          description: Today's run; null until it starts.
          nullable: true
        unsent:
          type: integer
          description: 'Today''s notifications that wait for a sender, those of appeals included.'
          format: int64
        period:
          allOf:
            - $ref: '#/components/schemas/Period'
          description: The days that fairness and the gain cover.
        assessed:
          type: object
          allOf:
            - $ref: '#/components/schemas/AssessedFairness'
          description: Null until a recipient is owed something in the period.
          nullable: true
        target:
          type: object
          allOf:
            - $ref: '#/components/schemas/FairnessTarget'
          description: What the period's policies aim for. Null where `assessed` is.
          nullable: true
        shortfall:
          type: number
          description: 'How far `assessed` is under the target, beyond what chance explains. Null with no target.'
          format: double
          nullable: true
        weightVsRand:
          type: number
          description: 'The gain: the weight matched over what `rand` would have matched.'
          format: double
          nullable: true
        lowestStock:
          type: object
          allOf:
            - $ref: '#/components/schemas/LowestStock'
          description: 'The blood group with the fewest days, of those whose report still holds.'
          nullable: true
        shortDates:
          type: integer
          description: 'The dates that runs can invite to, and that are projected to end under 90% full.'
          format: int32
        lowestStaleStock:
          type: object
          allOf:
            - $ref: '#/components/schemas/LowestStock'
          description: 'The same as `lowestStock`, of the reports that are too old to hold.'
          nullable: true
        shortAppeals:
          type: integer
          description: The open appeals that expect under 90% of their actions.
          format: int32
        unsentFollowUps:
          type: integer
          description: The follow-ups that no sender has acked.
          format: int32
        followUpWaitSeconds:
          type: number
          description: How long the oldest of them has been ready to send.
          format: double
      description: One region at a glance.
    RegionSummaryPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/RegionSummary'
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    ReportedDonation:
      required:
        - date
        - kind
      type: object
      properties:
        date:
          type: string
          format: date
        notificationId:
          type: string
          description: 'The notification that it followed, if any.'
          format: uuid
          nullable: true
        kind:
          allOf:
            - $ref: '#/components/schemas/DonationKind'
          description: 'What a report says was given. One that does not say counts as whole blood, unless another of the same date does.'
        recipientId:
          type: string
          description: 'Where it was given, if the report said.'
          nullable: true
      description: One report of a donation.
    ReviewedModel:
      required:
        - at
        - modelId
        - reason
      type: object
      properties:
        modelId:
          type: string
        at:
          type: string
          format: date-time
        reason:
          type: string
      description: 'A model that the service activated, and what setting it against the one before it last showed.'
    Role:
      enum:
        - viewer
        - pipeline
        - admin
      type: string
    Run:
      required:
        - arms
        - attempts
        - date
        - dryRun
        - id
        - notified
        - policy
        - progress
        - region
        - skipped
        - stage
        - stageSeconds
        - startedAt
        - status
        - warnings
      type: object
      properties:
        id:
          type: string
          format: uuid
        region:
          type: string
        date:
          type: string
          format: date
        status:
          allOf:
            - $ref: '#/components/schemas/JobStatus'
          description: Where background work stands. Work that waits for a worker is `running`.
        summary:
          type: string
          description: 'The counts in plain words, once the run has completed.'
          nullable: true
        policy:
          allOf:
            - $ref: '#/components/schemas/PolicyChoice'
          description: 'The region''s policy. During an experiment, each arm plays its own.'
        modelId:
          type: string
          description: The model that scored it. Null where its arms had different ones.
          nullable: true
        notified:
          type: integer
          description: 'The notifications made, those cancelled or failed since included.'
          format: int32
        skipped:
          allOf:
            - $ref: '#/components/schemas/SkipCounts'
          description: 'Why donors got no notification. With those notified, the counts add up to the region''s donors.'
        need:
          type: object
          allOf:
            - $ref: '#/components/schemas/RunNeed'
          description: 'Whom `volume: needed` asked, and why. A preview under `all` says what it would do. Null without fresh stock and flows.'
          nullable: true
        plan:
          type: object
          allOf:
            - $ref: '#/components/schemas/PlanSummary'
          description: 'Null for a policy that plans nothing, and during an experiment.'
          nullable: true
        experimentId:
          type: string
          nullable: true
        arms:
          type: array
          items:
            $ref: '#/components/schemas/RunArm'
          description: Empty outside an experiment.
        warnings:
          type: array
          items:
            type: string
        error:
          type: string
          description: 'Why a failed run failed, or that a running one waits for room on the disk. Calling `POST /match/today` again retries a failed run.'
          nullable: true
        stage:
          allOf:
            - $ref: '#/components/schemas/RunStage'
          description: What a run is doing.
        progress:
          type: number
          description: From 0 to 1.
          format: double
        stageSeconds:
          type: object
          additionalProperties:
            type: number
            format: double
        attempts:
          type: integer
          format: int32
        startedAt:
          type: string
          format: date-time
        finishedAt:
          type: string
          format: date-time
          nullable: true
        dryRun:
          type: boolean
          description: 'True for a preview, of which nothing was stored.'
      description: One region's match for one local date.
    RunArm:
      required:
        - due
        - name
        - notified
        - policy
      type: object
      properties:
        name:
          type: string
        policy:
          allOf:
            - $ref: '#/components/schemas/PolicyChoice'
          description: A policy and its settings.
        due:
          type: integer
          description: The arm's donors whom `rand` would have notified.
          format: int32
        notified:
          type: integer
          format: int32
        plan:
          type: object
          allOf:
            - $ref: '#/components/schemas/PlanSummary'
          description: 'What a plan promises, and how good it is known to be.'
          nullable: true
        modelId:
          type: string
          description: The model that scored them.
          nullable: true
      description: One experiment arm's part of a run.
    RunNeed:
      required:
        - asked
        - atTarget
        - date
        - forDrives
        - groups
        - saved
        - underAll
      type: object
      properties:
        date:
          type: string
          format: date
        asked:
          type: integer
          description: The donors that it hands to the policy. Slots and `dailyLimit` may leave some of them out.
          format: int32
        forDrives:
          type: integer
          description: Those of them who are asked to fill a drive.
          format: int32
        underAll:
          type: integer
          description: 'About how many messages a day takes under `volume: all`.'
          format: int32
        atTarget:
          type: integer
          description: 'About how many a day takes under `needed` once every stock is at its aim, without drives.'
          format: int32
        groups:
          type: array
          items:
            $ref: '#/components/schemas/GroupAsk'
          description: Each group and product that has fresh stock and flows.
        saved:
          type: integer
          description: The messages that this date saves. It is below 0 where a shortage takes more than `all` sends.
          format: int32
          readOnly: true
      description: 'Whom `volume: needed` asks on a date, and why.'
    RunPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Run'
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    RunStage:
      enum:
        - queued
        - load
        - plan
        - match
        - commit
        - done
      type: string
      description: What a run is doing.
    ScoreBody:
      required:
        - rows
      type: object
      properties:
        rows:
          type: array
          items:
            type: object
            additionalProperties: { }
          description: 'Each row''s values by feature. One that is null or left out is missing. A city or a category is its text, or its code as a number.'
      description: Rows to score.
      example:
        rows:
          - age: 30
            distanceKm: 2.5
    Scores:
      required:
        - warnings
        - weights
      type: object
      properties:
        weights:
          type: array
          items:
            type: number
            format: double
            nullable: true
          description: One for each row; null where the model gives no probability.
        warnings:
          type: array
          items:
            type: string
          description: 'Which of the model''s features no row gave, and which given ones it does not use.'
      description: What a model says of some rows.
    SkipCounts:
      required:
        - age
        - appealsOnly
        - booked
        - dailyLimit
        - deferred
        - donationInterval
        - full
        - heldByPolicy
        - heldOut
        - lacksCategory
        - noCompatibleRecipient
        - noOpenRecipient
        - noRecipientInRange
        - notDue
        - notNeeded
        - notifiedRecently
        - optedOut
        - paused
        - unreachable
        - unscored
        - visitWeekdays
        - yearlyCap
      type: object
      properties:
        notDue:
          type: integer
          description: 'Their turn is on another day of the K-day cycle, or their first day is still to come.'
          format: int32
        optedOut:
          type: integer
          description: 'They have opted out, or have not given their consent yet.'
          format: int32
        unreachable:
          type: integer
          description: A message to them was undeliverable.
          format: int32
        paused:
          type: integer
          format: int32
        deferred:
          type: integer
          description: The blood service has deferred them.
          format: int32
        donationInterval:
          type: integer
          description: They gave too recently.
          format: int32
        yearlyCap:
          type: integer
          description: They have reached the yearly cap of every product that they could be asked for.
          format: int32
        age:
          type: integer
          description: 'They are under the region''s `minAge`, or over its `maxAge`.'
          format: int32
        visitWeekdays:
          type: integer
          description: No date that they could have been invited to is on one of their weekdays.
          format: int32
        notifiedRecently:
          type: integer
          description: 'They were notified fewer than K days ago, or within their own gap.'
          format: int32
        noRecipientInRange:
          type: integer
          format: int32
        noCompatibleRecipient:
          type: integer
          description: No recipient in range can use their blood group.
          format: int32
        noOpenRecipient:
          type: integer
          format: int32
        full:
          type: integer
          description: Every date that they could have been invited to was full.
          format: int32
        dailyLimit:
          type: integer
          description: The region's `dailyLimit` left them out.
          format: int32
        heldByPolicy:
          type: integer
          description: 'The policy chose to wait, or its pre-matched recipient was closed.'
          format: int32
        unscored:
          type: integer
          description: 'The model gave no probability for their edges, or for some of them while the rest were closed.'
          format: int32
        booked:
          type: integer
          description: They have a booking for today or later.
          format: int32
        appealsOnly:
          type: integer
          description: They are kept for appeals.
          format: int32
        heldOut:
          type: integer
          description: They are in the region's holdout.
          format: int32
        notNeeded:
          type: integer
          description: 'Under `volume: needed`, the stock does without them.'
          format: int32
        lacksCategory:
          type: integer
          description: They are not known to have all of an appeal's `categories`.
          format: int32
      description: 'Why donors got no notification. With those notified, the counts add up to the region''s donors.'
    Standing:
      enum:
        - assessed
        - small
        - full
        - retired
      type: string
      description: 'Whether a recipient is judged. `retired`: it retired or left the region before the report''s last day ended. `full`: 98% of its slots in those days are filled. `small`: it is owed less than ten of the region''s average notifications. The others are `assessed`.'
    Stock:
      required:
        - bloodType
        - derived
        - reportedOn
        - stale
        - value
      type: object
      properties:
        bloodType:
          type: string
          description: 'A blood group, or an ABO group such as `O` for both of its signs. A subtotal such as `all` is passed over.'
        product:
          enum:
            - whole
            - plasma
            - platelets
            - null
          type: string
          description: '`whole`, which is red cells, unless given.'
          nullable: true
        days:
          type: number
          description: 'How many days it will last. Unless given, it follows from the units and the forecast of issues.'
          format: double
          nullable: true
        units:
          type: number
          description: 'The units on hand. Unless given, they follow from the days and the forecast of issues.'
          format: double
          nullable: true
        value:
          type: number
          description: '`targetStockDays` over `days`, kept within 0.5 and 4. It is 1 without days, and once stale.'
          format: double
        reportedOn:
          type: string
          format: date
        stale:
          type: boolean
          description: 'Whether it is more than seven days old, and so ignored.'
        derived:
          enum:
            - days
            - units
            - null
          type: string
          description: 'The figure that was not reported, and was worked out from the other; null for neither.'
          nullable: true
      description: 'The stock of one blood group and product, and what follows from it today.'
    StockBody:
      required:
        - bloodType
      type: object
      properties:
        bloodType:
          type: string
          description: 'A blood group, or an ABO group such as `O` for both of its signs. A subtotal such as `all` is passed over.'
        product:
          enum:
            - whole
            - plasma
            - platelets
            - null
          type: string
          description: '`whole`, which is red cells, unless given.'
          nullable: true
        days:
          type: number
          description: 'How many days it will last. Unless given, it follows from the units and the forecast of issues.'
          format: double
          nullable: true
        units:
          type: number
          description: 'The units on hand. Unless given, they follow from the days and the forecast of issues.'
          format: double
          nullable: true
      description: 'The stock of one blood group and product. It needs `days`, `units` or both.'
      example:
        bloodType: O-
        days: 2
    StockPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Stock'
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    StoredBooking:
      required:
        - bookedOn
        - date
        - id
        - isAppointment
        - leftVisits
        - region
        - status
      type: object
      properties:
        id:
          type: string
        isAppointment:
          type: boolean
        region:
          type: string
        recipientId:
          type: string
          description: Null for an appointment that only bars.
          nullable: true
        date:
          type: string
          format: date
        status:
          allOf:
            - $ref: '#/components/schemas/BookingStatus'
          description: Where a booking stands. `deferred` and `donated` mean that the donor came.
        deferredUntil:
          type: string
          format: date
          nullable: true
        bookedOn:
          type: string
          format: date
        notificationId:
          type: string
          description: The invitation that is credited with it.
          format: uuid
          nullable: true
        updatedAt:
          type: string
          description: 'When its sender last changed it, where a file said so.'
          format: date-time
          nullable: true
        leftVisits:
          type: array
          items:
            type: string
          description: The dates and recipients that it was moved from.
      description: 'A booking, or an appointment that counts as one, with all that is stored of it.'
    StoredFollowUp:
      required:
        - donorId
        - id
        - isOutdated
        - kind
        - madeAt
        - number
        - recipientId
        - region
        - status
        - visitDate
      type: object
      properties:
        id:
          type: string
          description: Use it as the idempotency key of your send.
          format: uuid
        kind:
          allOf:
            - $ref: '#/components/schemas/FollowUpKind'
          description: What a follow-up tells the donor.
        region:
          type: string
        donorId:
          type: string
        recipientId:
          type: string
        visitDate:
          type: string
          description: 'The date that is cancelled, moved, coming or missed.'
          format: date
        recipientName:
          type: string
          nullable: true
        recipientAddress:
          type: string
          nullable: true
        hours:
          type: string
          description: 'The date''s own, or else the recipient''s.'
          nullable: true
        movedTo:
          type: object
          allOf:
            - $ref: '#/components/schemas/Visit'
          description: 'For `moved`: where it takes place now.'
          nullable: true
        nextVisit:
          type: object
          allOf:
            - $ref: '#/components/schemas/Visit'
          description: 'For an unsent `missed`: the next date that suits the donor, if there is one.'
          nullable: true
        status:
          allOf:
            - $ref: '#/components/schemas/NotificationStatus'
          description: '`cancelled` means that it lapsed before it was acked.'
        madeAt:
          type: string
          format: date-time
        number:
          type: integer
          description: Its place in the list.
          format: int64
          readOnly: true
        readyAt:
          type: string
          description: When webhooks were told of it.
          format: date-time
          nullable: true
          readOnly: true
        leasedUntil:
          type: string
          description: The end of the latest lease that a sender took on it.
          format: date-time
          nullable: true
          readOnly: true
        toldWhenReopened:
          type: array
          items:
            type: string
          description: 'While its date is open again: the messages and the booking that had told the donor of it before.'
          nullable: true
          readOnly: true
        isOutdated:
          type: boolean
          description: Whether the donor has since been told that its date takes place.
          readOnly: true
      description: 'A follow-up, with what the service keeps to send it once.'
    StoredNotification:
      required:
        - candidates
        - date
        - distanceKm
        - donorId
        - features
        - meaningfulAction
        - recipientId
        - region
        - runId
        - status
        - visitDate
        - weight
      type: object
      properties:
        id:
          type: string
          description: Use it as the idempotency key of your send. Null only in a dry run.
          format: uuid
          nullable: true
        date:
          type: string
          format: date
        region:
          type: string
        donorId:
          type: string
        recipientId:
          type: string
        weight:
          type: number
          description: The model's chance of a meaningful action.
          format: double
        distanceKm:
          type: number
          format: double
        candidates:
          type: integer
          description: How many of the donor's recipients were open.
          format: int32
        propensity:
          type: number
          description: The chance that the policy made this choice; null where it is not known exactly.
          format: double
          nullable: true
        arm:
          type: string
          description: Null outside an experiment.
          nullable: true
        status:
          allOf:
            - $ref: '#/components/schemas/NotificationStatus'
          description: Where a notification stands. `sent` is final.
        meaningfulAction:
          type: boolean
        visitDate:
          type: string
          description: The date to invite the donor to.
          format: date
        cancelReason:
          type: string
          description: 'Whose change cancelled it: `donor` or `recipient`. Null unless it is `cancelled`.'
          nullable: true
        appealId:
          type: string
          description: The appeal that made it; null for one of the daily run.
          nullable: true
        modelId:
          type: string
          description: The model that gave the weight.
          nullable: true
        recipientName:
          type: string
          description: The recipient's name when the notification was made. A later change does not alter it.
          nullable: true
        recipientAddress:
          type: string
          description: Its address then.
          nullable: true
        hours:
          type: string
          description: 'The visit date''s own hours then, or else the recipient''s.'
          nullable: true
        runId:
          type: string
          description: 'The run, or the round of an appeal, that made it.'
          format: uuid
          readOnly: true
        bloodType:
          type: string
          description: 'O-, O+, A-, A+, B-, B+, AB-, AB+, Oh-, Oh+, Oh, in any usual spelling.'
          nullable: true
          readOnly: true
        leasedUntil:
          type: string
          description: The end of the latest lease that a sender took on it. Null once it is no longer unsent.
          format: date-time
          nullable: true
        expectedVisits:
          type: number
          description: The part of a slot that it fills.
          format: double
          nullable: true
          readOnly: true
        randAttempt:
          type: integer
          description: 'Which try at the donor `rand` would have made that day: 0 for none.'
          format: int32
          nullable: true
          readOnly: true
        randWeight:
          type: number
          description: The weight that `rand` would have had from the donor that day.
          format: double
          nullable: true
          readOnly: true
        maxWeight:
          type: number
          description: The same for `max`.
          format: double
          nullable: true
          readOnly: true
        features:
          type: object
          additionalProperties:
            type: number
            format: float
          description: 'What the model was given, without the missing values. A city is its code.'
          readOnly: true
        donorAttributes:
          readOnly: true
        recipientAttributes:
          readOnly: true
      description: 'A notification, with what was known of the donor when it was chosen.'
    SupplyDay:
      required:
        - bloodType
        - date
        - product
      type: object
      properties:
        bloodType:
          type: string
          description: 'A blood group such as O-, or O, A, B or AB for both of its signs.'
        product:
          allOf:
            - $ref: '#/components/schemas/Product'
          description: 'What a donor gives: whole blood, plasma or platelets.'
        date:
          type: string
          format: date
        issued:
          type: object
          allOf:
            - $ref: '#/components/schemas/Estimate'
          description: 'A number of units, and the range that holds it four times in five.'
          nullable: true
        collected:
          type: object
          allOf:
            - $ref: '#/components/schemas/Estimate'
          description: With what is booked for the date.
          nullable: true
        units:
          type: object
          allOf:
            - $ref: '#/components/schemas/Estimate'
          description: On hand at the start of the date.
          nullable: true
      description: One group and product on one date. A figure without enough data is null.
    SupplyReport:
      required:
        - from
        - groups
        - items
        - past
        - region
        - targetStockDays
        - to
        - warnings
      type: object
      properties:
        region:
          type: string
        from:
          type: string
          description: Today.
          format: date
        to:
          type: string
          format: date
        targetStockDays:
          type: number
          format: double
        items:
          type: array
          items:
            $ref: '#/components/schemas/SupplyDay'
          description: 'By product, group and date.'
        past:
          type: array
          items:
            $ref: '#/components/schemas/PastStockDay'
          description: 'Up to 28 days before today, in the same order. They are worked back by the flows, as far as no day is missing.'
        groups:
          type: array
          items:
            $ref: '#/components/schemas/GroupSupply'
          description: Each group and product in brief.
        warnings:
          type: array
          items:
            type: string
          description: 'Says so where there is not enough data, and what is missing.'
      description: What will happen to a region's stock if nothing is changed.
    SweepResult:
      required:
        - auc
        - logLoss
        - settings
      type: object
      properties:
        settings:
          allOf:
            - $ref: '#/components/schemas/TreeSettings'
          description: The settings of one LightGBM fit.
        auc:
          type: number
          format: double
        logLoss:
          type: number
          format: double
      description: 'One setting of the sweep, cross-validated.'
    TakenBack:
      required:
        - removed
      type: object
      properties:
        removed:
          type: integer
          description: How many actions were taken back. It is 0 on a repeat.
          format: int32
    Timing:
      enum:
        - fixed
        - flexible
      type: string
      description: When a donor may be notified.
    TodaysRun:
      required:
        - id
        - notified
        - status
      type: object
      properties:
        id:
          type: string
          format: uuid
        status:
          allOf:
            - $ref: '#/components/schemas/JobStatus'
          description: Where background work stands. Work that waits for a worker is `running`.
        notified:
          type: integer
          format: int32
      description: 'A run in brief. `GET /match/runs/{id}` has the rest.'
    Training:
      required:
        - activated
        - automatic
        - id
        - progress
        - request
        - startedAt
        - status
      type: object
      properties:
        id:
          type: string
          format: uuid
        status:
          allOf:
            - $ref: '#/components/schemas/JobStatus'
          description: Where background work stands. Work that waits for a worker is `running`.
        stage:
          type: string
          description: '`queued`, `read`, `fit` or `done`.'
          nullable: true
        progress:
          type: number
          description: 'The share done, from 0 to 1.'
          format: double
        request:
          allOf:
            - $ref: '#/components/schemas/TrainingBody'
          description: What to train on. Every field may be left out.
        startedAt:
          type: string
          format: date-time
        finishedAt:
          type: string
          format: date-time
          nullable: true
        modelId:
          type: string
          description: 'Once completed, the model. `GET /models/{id}` has its report.'
          nullable: true
        error:
          type: string
          description: Why it failed.
          nullable: true
        automatic:
          type: boolean
          description: Whether the service started it by itself.
        activated:
          type: boolean
          description: Whether it made its model the active one.
        reason:
          type: string
          description: 'Once it has ended, why it did or did not.'
          nullable: true
      description: 'A training job. The model that it makes is stored, whether or not it is activated.'
    TrainingBody:
      type: object
      properties:
        name:
          type: string
          description: Your own label for the model.
          nullable: true
          example: March
        features:
          type: array
          items:
            type: string
          description: Features of the catalogue and attributes. The whole catalogue unless given.
          nullable: true
          example:
            - recentAction
            - age
            - distanceKm
            - daysSinceNotified
        region:
          type: string
          description: Learn from this region alone; from all unless given. The model serves every region either way.
          nullable: true
          example: default
        from:
          type: string
          description: The first date of notification to learn from.
          format: date
          nullable: true
          example: '2020-01-01'
        to:
          type: string
          description: The last date of notification to learn from.
          format: date
          nullable: true
          example: '2099-12-31'
        folds:
          type: integer
          description: 'Folds of the cross-validation: 10 unless given, and from 2 to 20.'
          format: int32
          example: 10
        sweep:
          type: boolean
          description: False takes the paper's settings without trying simpler ones.
        maxRows:
          type: integer
          description: 'Of more notifications than this, an even sample is taken: 500,000 unless given, and no more.'
          format: int32
          example: 500000
        activate:
          allOf:
            - $ref: '#/components/schemas/ActivationRule'
          description: '`if-better` makes the model active on a clear win. `never` unless given.'
          example: never
      description: What to train on. Every field may be left out.
      example:
        name: from feedback
    TrainingPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Training'
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    TrainingReport:
      required:
        - actions
        - folds
        - importance
        - rows
        - settings
        - sweep
        - warnings
      type: object
      properties:
        rows:
          type: integer
          description: The rows that it was fitted to. The holdout is not among them.
          format: int32
        actions:
          type: integer
          description: How many of those were credited with an action.
          format: int32
        settings:
          allOf:
            - $ref: '#/components/schemas/TreeSettings'
          description: The settings with the least cross-validated log loss.
        folds:
          type: integer
          description: The number of folds of the cross-validation.
          format: int32
        crossValidation:
          type: object
          allOf:
            - $ref: '#/components/schemas/Evaluation'
          description: Those settings on the folds left out. AUC is the mean of the folds.
          nullable: true
        sweep:
          type: array
          items:
            $ref: '#/components/schemas/SweepResult'
          description: 'Every setting tried, the paper''s first.'
        holdout:
          type: object
          allOf:
            - $ref: '#/components/schemas/HoldoutReport'
          description: The model on rows that took no part in fitting or choosing it.
          nullable: true
        importance:
          type: array
          items:
            $ref: '#/components/schemas/FeatureImportance'
          description: 'The features, most useful first.'
        warnings:
          type: array
          items:
            type: string
          description: Reasons to doubt the model.
      description: 'How a model was trained, and how good it is.'
    TreeSettings:
      required:
        - additive
        - depth
        - learningRate
        - leaves
        - minLeafRows
        - trees
      type: object
      properties:
        trees:
          type: integer
          description: How many trees are grown.
          format: int32
        depth:
          type: integer
          description: The greatest depth of a tree.
          format: int32
        leaves:
          type: integer
          description: The most leaves of a tree.
          format: int32
        learningRate:
          type: number
          description: How far each tree moves the score.
          format: double
        minLeafRows:
          type: integer
          description: The fewest rows in a leaf.
          format: int32
        additive:
          type: boolean
          description: 'True where the model is not boosted, but adds one smooth curve for each feature.'
      description: The settings of one LightGBM fit.
    UnreachedPlace:
      required:
        - degrees
        - donors
        - latitude
        - longitude
      type: object
      properties:
        latitude:
          type: number
          description: Of the square's centre.
          format: double
        longitude:
          type: number
          description: Of the square's centre.
          format: double
        degrees:
          type: number
          description: 'Its side: 0.1, or 1 for what is left of the smaller squares that had too few to show.'
          format: double
        donors:
          type: integer
          format: int64
      description: 'A square of the map, and its due donors who have no recipient in range.'
    UnscoredCandidate:
      required:
        - features
        - recipientId
      type: object
      properties:
        recipientId:
          type: string
        features:
          type: array
          items:
            type: string
          description: The features whose values are at fault.
      description: An edge with no weight.
    UnscoredDonor:
      required:
        - donorId
        - edges
        - features
        - region
      type: object
      properties:
        donorId:
          type: string
        region:
          type: string
        edges:
          type: integer
          description: 'How many of the donor''s edges. It is 0 for a donor with no edge, whose own values were tried.'
          format: int32
        recipientId:
          type: string
          description: The other end of one such edge.
          nullable: true
        features:
          type: array
          items:
            type: string
          description: The features whose values are at fault on that edge.
      description: A donor with edges to which a model gives no probability.
    UnscoredDonorPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/UnscoredDonor'
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    Visit:
      required:
        - date
        - recipientId
      type: object
      properties:
        recipientId:
          type: string
        date:
          type: string
          format: date
        recipientName:
          type: string
          nullable: true
        recipientAddress:
          type: string
          nullable: true
        hours:
          type: string
          nullable: true
      description: A place and a date to ask the donor to.
    VisitReport:
      required:
        - booked
        - date
        - donations
        - kept
        - meaningfulActions
        - noShows
        - notifications
        - recipientId
      type: object
      properties:
        recipientId:
          type: string
        date:
          type: string
          format: date
        notifications:
          type: integer
          description: Those that invited to it. Failed and cancelled ones are left out.
          format: int32
        meaningfulActions:
          type: integer
          description: The actions that those are credited with.
          format: int32
        booked:
          type: integer
          description: Bookings and appointments from any channel that have no outcome yet.
          format: int32
        kept:
          type: integer
          description: 'Those whose donor came, and gave or was deferred.'
          format: int32
        noShows:
          type: integer
          format: int32
        donations:
          type: integer
          description: 'The donors who gave there, whether or not they were booked or invited.'
          format: int32
      description: 'What came of one recipient''s date, beside what its invitations are credited with.'
    VisitReportPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/VisitReport'
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    Volume:
      enum:
        - all
        - needed
      type: string
      description: How many of the due donors a day notifies.
    Webhook:
      required:
        - createdAt
        - enabled
        - events
        - id
        - pending
        - url
      type: object
      properties:
        url:
          type: string
          description: An http or https address.
        events:
          type: array
          items:
            type: string
          description: 'Any of `run.completed`, `run.failed`, `appeal.matched`, `notifications.cancelled`, `follow-ups.ready`, `sending.opened` and `model.activated`.'
        secret:
          type: string
          description: '`whsec_` and then 24 to 64 bytes in base64. If it is left out or null, a stored one is kept and a new webhook gets a random one. An answer has it only then, and only that once.'
          nullable: true
        enabled:
          type: boolean
          description: True at first. Turning a webhook on again sends the events that were waiting.
        id:
          type: string
        disabledReason:
          type: string
          description: Why the service turned it off; null where it did not.
          nullable: true
        pending:
          type: integer
          description: The events that are not yet delivered.
          format: int32
        createdAt:
          type: string
          format: date-time
      description: 'A webhook, and how it stands.'
    WebhookBody:
      type: object
      properties:
        url:
          type: string
          description: An http or https address.
        events:
          type: array
          items:
            type: string
          description: 'Any of `run.completed`, `run.failed`, `appeal.matched`, `notifications.cancelled`, `follow-ups.ready`, `sending.opened` and `model.activated`.'
        secret:
          type: string
          description: '`whsec_` and then 24 to 64 bytes in base64. If it is left out or null, a stored one is kept and a new webhook gets a random one. An answer has it only then, and only that once.'
          nullable: true
        enabled:
          type: boolean
          description: True at first. Turning a webhook on again sends the events that were waiting.
          nullable: true
      description: Where to send which events. A new webhook needs both.
      example:
        url: https://pipeline.example/matching
        events:
          - run.completed
          - appeal.matched
    WebhookDelivery:
      required:
        - at
        - attempt
        - eventId
        - id
        - outcome
        - seconds
        - type
      type: object
      properties:
        id:
          type: integer
          format: int64
        eventId:
          type: string
          description: Its `webhook-id` header.
          format: uuid
        type:
          type: string
        attempt:
          type: integer
          description: From 1.
          format: int32
        at:
          type: string
          format: date-time
        outcome:
          allOf:
            - $ref: '#/components/schemas/DeliveryOutcome'
          description: Whether the receiver took the event.
        statusCode:
          type: integer
          description: Null where no answer came.
          format: int32
          nullable: true
        error:
          type: string
          nullable: true
        seconds:
          type: number
          format: double
      description: One attempt to deliver an event.
    WebhookDeliveryPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/WebhookDelivery'
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    WebhookPage:
      required:
        - items
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Webhook'
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    Weekday:
      enum:
        - mon
        - tue
        - wed
        - thu
        - fri
        - sat
        - sun
      type: string
      description: 'A day of the week. The numbers are ISO 8601''s and are stored, so they never change.'
    WiderRadius:
      required:
        - donors
        - expected
        - radiusKm
        - shortfall
      type: object
      properties:
        radiusKm:
          type: number
          format: double
        donors:
          type: integer
          description: How many more it would notify.
          format: int32
        expected:
          type: number
          description: The actions that those would add.
          format: double
        shortfall:
          type: number
          description: What would then be left.
          format: double
      description: What the same appeal would bring with a greater `radiusKm`.
  securitySchemes:
    bearer:
      type: http
      description: 'An API key from `matching keys create`, or a token from your identity provider.'
      scheme: bearer
tags:
  - name: Matching
    description: 'Run the day, and see how each run went.'
  - name: Appeals
    description: 'Ask for donors at once, between two runs.'
  - name: Notifications
    description: 'Read the day''s notifications, or share them among senders with leases.'
  - name: Follow-ups
    description: 'Tell donors of cancellations and moves, remind them, and follow up missed visits.'
  - name: Feedback
    description: Report what donors did.
  - name: Bookings
    description: 'Say who is booked where, from any channel, and what came of it.'
  - name: Metrics
    description: 'Fairness, action rates and calibration.'
  - name: Donors
    description: The people who have opted in.
  - name: Recipients
    description: 'The places to give, and when they are open.'
  - name: Imports
    description: 'Load files as they were saved: CSV, Excel, JSON and more.'
  - name: Regions
    description: 'Time zone, K, radius and policy, and what another policy would give.'
  - name: Models
    description: 'Train, upload and activate the model that predicts action.'
  - name: Experiments
    description: Compare policies in an A/B test.
  - name: Access
    description: 'Keys, their regions, and the audit trail.'
  - name: Webhooks
    description: 'Hear at once of runs, appeals, cancellations and new models.'
  - name: Sandbox
    description: Play through weeks on a clock that you set.
  - name: Health
    description: Probes.
